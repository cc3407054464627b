//go:build !amd64 || purego

package prefix

func (d *batchDecoder) measure(r *payloadReader, symbols []byte) { d.measureGo(r, symbols, 0) }

func (d *batchDecoder) resolve(count int, end uint32) bool { return d.resolveGo(count, end) }

func (d *batchDecoder) copy(count int, text []byte, at uint32, literals []byte) {
	d.copyGo(count, text, at, literals)
}
