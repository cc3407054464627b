package prefix

import "github.com/plzw/plzw/lzw/internal/huffman"

var builtInCodes = func() (c [sequenceCount]huffman.Lengths) {
	for i := range c {
		for s := range c[i] {
			c[i][s] = 8
		}
	}
	return
}()
