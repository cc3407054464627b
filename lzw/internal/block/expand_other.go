//go:build !amd64 || purego

package block

func copyPhrases(text []byte, starts []uint32, next int, b *batch, first int) int {
	return copyPhrasesGo(text, starts, next, b, first)
}
