package prefix

import "math"

// maxKeys is the most hash tables of entries that an Effort has.
const maxKeys = 5

// Key describes a hash table of entries. An entry is of use only where the text
// matches all of it, so a long one goes only into the tables with long keys, and
// leaves the others to the entries that can be used there.
type Key struct {
	Bytes    uint32 // how many are hashed, from an entry's start; at most 16
	Below    uint32 // only entries shorter than this go in; zero lets all in
	SlotsLog int    // the table has at most 2 to this power of slots
}

// anyLength lets every entry into a table.
const anyLength = math.MaxUint32

// Parser names a way to choose the phrases.
type Parser uint8

// The parsers, from the quickest.
const (
	Fast Parser = iota
	Lazy
	Path
)

// Beam bounds the path parser's search.
type Beam struct {
	// A place is not searched if a later one is cheaper by more than Bits, after a
	// credit of Slope sixteenths of the mean cost of a byte, for each byte that it is ahead.
	Bits, Slope int32
	// A new phrase must pass every later place that costs at most Near bits more.
	Near int32
	Cuts uint32 // how many bytes may be cut off a match, and again for every 16 of its length
	// A proven phrase is sought in ProvenLengths lengths, up to ProvenBeyond more than the
	// longest match of an entry, and a few more if that is long.
	ProvenLengths, ProvenBeyond uint32
}

// Effort says how hard an Encoder searches. Package level has one for each level.
type Effort struct {
	Parser Parser
	// Keys go from short to long. Fast takes one and Lazy three. Those parsers hash at most eight
	// bytes, but for the third key, which has more.
	Keys      []Key
	ProvenLog int // as SlotsLog, for the table of proven phrases
	// Short, unless it is nil, is the effort for as long as a block has from ShortFrom to ShortUpTo bytes.
	Short                *Effort
	ShortFrom, ShortUpTo int

	// For the lazy parser:
	TriesNext bool   // a literal may put a phrase off for a better one
	Cuts      uint32 // how many bytes may be cut off a phrase, for the sake of the next; at most 7

	// For the path parser:
	Beam Beam
}

// pathWays is the slots in a bucket of the path parser, which fill a vector. The others have one.
const pathWays = 4

func (e *Effort) ways() uint32 {
	if e.Parser == Path {
		return pathWays
	}
	return 1
}

// KnowsContexts reports whether the effort suits the context method, which only
// the path parser can write.
func (e *Effort) KnowsContexts() bool { return e.Parser == Path }

// Memory returns the most bytes that an Encoder needs for a block that is not flushed.
func (e *Effort) Memory(blockSize int) int64 {
	return 8*int64(e.slotCount(extent{size: blockSize})) + 6<<20
}
