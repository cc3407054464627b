package prefix

// A payload holds a piece's steps taken apart, so that like stands with like:
//
//	opening | counts | five Huffman-coded sequences | heads | odd bits
//
// The opening belongs to package transform. docs/format/prefix.md has the exact layout.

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

const (
	// escape stands for a number of 255 or more. The excess follows its sequence.
	escape = 255

	// The orders of the Exp-Golomb codes.
	stepsOrder    = 2
	literalsOrder = 3
	excessOrder   = 7
)
