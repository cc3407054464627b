package huffman

import "math/bits"

// form says how a section holds its symbols. It is written in unary.
type form int

const (
	sameCode form = iota
	newCode
	constant // one symbol, for the whole section
	plain    // a byte for each symbol
)

const (
	// sectionUnit divides the size of every section but a sequence's last.
	sectionUnit = 1024
	// lanes is how many bit streams a large section may be dealt into, symbol by
	// symbol. A processor decodes them side by side.
	lanes = 8
	// minLaned is the smallest section that says whether it has lanes.
	minLaned = 256
	// perLoad is how many codewords fit in a 64-bit word at any bit offset.
	perLoad = 5
)

// units returns how many units it takes to hold a number of symbols.
func units(symbols int) int { return (symbols + sectionUnit - 1) / sectionUnit }

// laneSizeWidth returns the width of the field that holds a lane's size in bits.
func laneSizeWidth(symbols int) int {
	return bits.Len(uint((symbols + lanes - 1) / lanes * MaxLength))
}
