//go:build !amd64 || purego

package huffman

func (t *table) readRounds(payload []byte, offsets *[lanes]uint64, symbols []byte) {
	t.readRoundsGo(payload, offsets, symbols)
}
