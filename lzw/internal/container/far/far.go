// Package far is the stage before the blocks. It takes long repeats out of a piece, and lists them
// as copies. What is left is kept, and goes to the block's method. docs/format/far.md is the specification.
//
// A copy names kept bytes of an earlier block, or bytes of a base that both sides have. It never
// names another copy. So blocks decode on their own, any byte needs at most one more block, and
// damage does not spread down a chain.
//
//  1. A [Finder] splits each piece into kept bytes and a [List].
//  2. The list opens the piece's payload, and the piece's checksum covers it.
//  3. An [Assembler] puts the two together again. It checks the bytes from each source against
//     the list's checksum for that source.
//
// In a pass from the front, both sides hold the latest kept bytes in a [Window].
package far

// The limits of a window, which is a power of two.
const (
	MinWindow = 1 << 16
	MaxWindow = 1 << 31
)

const (
	// minLength is the shortest copy. It bounds the memory of a list.
	minLength = 8
	// maxBlocks is how many blocks with kept bytes a copy may reach back over.
	maxBlocks = 1 << 16
	// segmentSize cuts a base into sources that are no larger than a block.
	segmentSize = 1 << 24
)
