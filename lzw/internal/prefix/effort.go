package prefix

import "math"

// maxKeys is the most hash tables of entries that a level has.
const maxKeys = 5

// key describes a hash table of entries. An entry is of use only where the text
// matches all of it, so a long one goes only into the tables with long keys, and
// leaves the others to the entries that can be used there.
type key struct {
	size        uint32 // how many bytes are hashed, from an entry's start; at most 16
	lengthLimit uint32 // only entries shorter than this go in
	ways        uint32 // slots in a bucket; a power of two
	slotsLog    int
}

// anyLength lets every entry into a table.
const anyLength = math.MaxUint32

// effort holds a level's settings.
type effort struct {
	// keys go from short to long. The greedy parser takes one and the quick parser
	// three, of one way each. Those two hash at most eight bytes, but for the third key.
	keys      []key
	provenLog int
	// The path parser takes a text that is longer than pathAbove, up to pathUpTo.
	pathAbove, pathUpTo int

	// For the quick parser:
	lazy         bool // weigh a literal and the phrase after it
	triesShorter bool // also look for a proven phrase a byte shorter than the match

	// For the path parser: a place is not searched if a later one is cheaper by more than this.
	beam price
}

const (
	always = maxBlockSize
	// Files up to this size fill one disk block anyway, so the slower parser saves no space.
	diskBlock = 4 << 10
)

// efforts holds each level's settings.
var efforts = [10]effort{
	0: {keys: []key{{6, anyLength, 1, 15}}, provenLog: 15},
	1: {keys: []key{{6, anyLength, 1, 15}}, provenLog: 15},
	2: {keys: []key{{6, anyLength, 1, 16}}, provenLog: 15},
	3: {keys: []key{{6, anyLength, 1, 18}}, provenLog: 17},
	4: {keys: []key{{4, 6, 1, 14}, {6, 12, 1, 16}, {12, anyLength, 1, 16}}, provenLog: 16},
	5: {keys: []key{{4, 6, 1, 14}, {6, 12, 1, 16}, {12, anyLength, 1, 16}}, provenLog: 16, lazy: true},
	6: {keys: []key{{4, 5, 1, 15}, {6, 9, 1, 17}, {11, anyLength, 1, 17}}, provenLog: 17, lazy: true, triesShorter: true, pathAbove: diskBlock, pathUpTo: 64 << 10},
	7: {keys: []key{{4, 6, 1, 17}, {6, 12, 1, 19}, {12, anyLength, 1, 19}}, provenLog: 19, pathUpTo: always},
	8: {keys: []key{{3, 5, 1, 16}, {5, 8, 2, 19}, {8, 16, 4, 20}, {16, anyLength, 4, 19}}, provenLog: 19, pathUpTo: always, beam: bit},
	9: {keys: []key{{2, 3, 1, 16}, {3, 5, 2, 18}, {5, 8, 4, 20}, {8, 16, 4, 20}, {16, anyLength, 4, 20}}, provenLog: 20, pathUpTo: always, beam: 2 * bit},
}

// effortFor returns a level's settings. Only the path parser knows contexts, so
// with them the levels below its first are raised to that.
func effortFor(level int, contexts bool) *effort {
	for contexts && efforts[level].pathUpTo < always {
		level++
	}
	return &efforts[level]
}

// EncoderMemory returns the most bytes that an Encoder needs for a block that is not flushed.
func EncoderMemory(blockSize, level int, contexts bool) int64 {
	return int64(blockSize) + 8*int64(effortFor(level, contexts).slotCount(blockSize)) + 6<<20
}
