package prefix

import (
	"github.com/plzw/plzw/lzw/internal/bitio"
	"github.com/plzw/plzw/lzw/internal/filter"
)

// A payload holds a piece's steps taken apart, so that like stands with like:
//
//	opening | counts | five Huffman-coded sequences | heads | odd bits
//
// docs/format-prefix.md has the exact layout.

// sequence names one of the Huffman-coded sequences, in the payload's order.
type sequence int

const (
	symbolSequence    sequence = iota // each step's tier and class of run
	literalSequence                   // the bytes of the runs
	runSequence                       // each long run's length, less longRun
	extensionSequence                 // how far each entry is extended
	resumeSequence                    // each resumed phrase's length, less 1
	sequenceCount
)

// opening is a payload's first field, in unary.
type opening int

const (
	unfiltered opening = iota
	filteredX86
	filteredARM64 // two bits follow, for the instructions' alignment
	restart       // the plain bytes follow, and the dictionary starts again after them
)

const (
	// escape stands for a number of 255 or more. The excess follows its sequence.
	escape = 255

	// The orders of the Exp-Golomb codes.
	stepsOrder    = 2
	literalsOrder = 3
	excessOrder   = 7
)

// maxBlockSize follows from the 24 bits that a slot has for a position.
const maxBlockSize = 1 << 24

func writeOpening(out *bitio.Writer, f filter.Filter) {
	switch f {
	case filter.None:
		out.Unary(int(unfiltered), int(restart))
	case filter.X86:
		out.Unary(int(filteredX86), int(restart))
	default:
		out.Unary(int(filteredARM64), int(restart))
		out.Bits(int(f-filter.ARM64), 2)
	}
}

// readFilter reads the rest of an opening other than restart.
func readFilter(in *bitio.Reader, how opening) filter.Filter {
	switch how {
	case unfiltered:
		return filter.None
	case filteredX86:
		return filter.X86
	}
	return filter.ARM64 + filter.Filter(in.Bits(2))
}
