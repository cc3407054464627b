//go:build !purego

package classic

import (
	"golang.org/x/sys/cpu"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

func (x *expander) write(text []byte, indices []uint32) bool {
	if !cpu.X86.HasAVX2 {
		return x.writeGo(text, indices)
	}
	_, _ = text[:len(text)+piece.Slack], indices[:len(indices)+phrasesAhead] // The assembly checks neither.
	return expandAVX2(text, x.starts, indices)
}

// expandAVX2 is writeGo in one loop, which prefetches for the phrases ahead.
//
//go:noescape
func expandAVX2(text []byte, starts, indices []uint32) bool
