//go:build !purego

package block

// copyPhrases is copyPhrasesGo with prefetching, which Go cannot express, and
// without bounds checks. It also copies phrases of middling length.
//
//go:noescape
func copyPhrases(text []byte, starts []uint32, next int, b *batch, first int) int
