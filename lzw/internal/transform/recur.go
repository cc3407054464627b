package transform

import (
	"bytes"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// The search judges each piece alone. So it cannot see that a block's lines come again in later pieces, as
// in a table that is exported day after day. The dictionary has those for next to nothing, and columns do not.

const (
	// A line shorter than this recurs by chance.
	leastLine = 16
	// The lines are sampled: one in as many as the block has of this size. That keeps the table from filling.
	bytesPerSampling = 128 << 10
	// Columns mostly save more than one part in this many, and so make up for as many lines that recur.
	recurringShare = 5
)

// MayHaveLost reports whether the block that has just been encoded has spans, and may be smaller without them.
func (e *Encoder) MayHaveLost(block []byte) bool {
	return e.used != NoSpans && len(block) > piece.MaxSize && linesRecur(block)
}

// linesRecur reports whether much of a block is lines that are new to their piece, but not to the block.
func linesRecur(block []byte) bool {
	var seen [1 << 13]struct{ hash, piece uint32 }
	oneIn := uint32(len(block) / bytesPerSampling)
	at, recurring := 0, 0
	for line := range bytes.Lines(block) {
		at += len(line)
		if len(line) < leastLine {
			continue
		}
		hash := piece.Checksum(line)
		if hash%oneIn != 0 {
			continue
		}
		last, inPiece := &seen[hash/oneIn%uint32(len(seen))], uint32(at/piece.MaxSize)
		if last.hash == hash && last.piece < inPiece {
			recurring += len(line)
		}
		last.hash, last.piece = hash, inPiece
	}
	return recurring > len(block)/int(oneIn)/recurringShare
}
