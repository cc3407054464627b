package phrase

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/phasein"
)

// The classic method's tiered code shares these with version 1's prefix and
// context methods: the tiers of literals, the bands of ages, and the table of
// codeword lengths. docs/format/classic.md specifies them.

// Section is the most phrases that are coded as one batch.
const Section = 8192

// The first LiteralTiers tiers hold 32 single bytes each, so that text does not pay
// for bytes that it never has. Their tails have LiteralBits bits.
const (
	LiteralBits  = 5
	LiteralTiers = 256 >> LiteralBits
)

// DecodeLiteral returns the byte of a literal whose tail begins window.
func DecodeLiteral(tier uint8, window uint64) byte {
	return tier<<LiteralBits | byte(window>>(64-LiteralBits))
}

// Bands is the number of bands of ages. A list's newest item has age 0. Band 0
// is the older half of the list, band 1 the older half of the rest, and so on;
// the last band takes all that remain.
const Bands = 15

// Band returns the lowest age in a band of a list of count items, and how many
// ages the band holds.
func Band(number, count uint32) (newest, size uint32) {
	limit := count >> (number & 15)
	// The mask is 0 for the last band, and all ones for the others.
	newest = limit >> 1 & ((number+1)/Bands - 1)
	return newest, limit - newest
}

// BandOf returns the number of the band that holds age, which is below count.
func BandOf(age, count uint32) uint32 {
	// It is the last band whose limit, count>>number, is above age. The bit
	// lengths give that number or one more, and the sign of a difference tells which.
	number := uint32(bits.Len32(count|1)-bits.Len32((age+1)|1)) & 31
	number -= (count>>number - age - 1) >> 31
	return min(number, Bands-1)
}

// The ways in which a table of codeword lengths can be wrong.
var (
	ErrTooManyTiers = fault.Corrupt("a code has too many tiers")
	ErrIncomplete   = fault.Corrupt("the codeword lengths do not form a complete code")
)

// ReadLengths sets code from a table of the codeword lengths of at most limit tiers.
func ReadLengths(r *phasein.Reader, code *phasein.Tiered, limit uint32) error {
	last, err := r.Read(phasein.FlatCode, phasein.MaxTiers)
	if err != nil {
		return ErrCut
	}
	if last >= limit {
		return ErrTooManyTiers
	}
	var lengths [phasein.MaxTiers]int
	for tier := range last + 1 {
		length, err := r.Read(phasein.FlatCode, phasein.MaxPrefixLen+1)
		if err != nil {
			return ErrCut
		}
		lengths[tier] = int(length)
	}
	if code.Reset(lengths[:last+1]...) != nil {
		return ErrIncomplete
	}
	return nil
}

// AppendLengths appends the table that ReadLengths reads.
func AppendLengths(table []phasein.Code, code *phasein.Tiered) []phasein.Code {
	last := phasein.MaxTiers - 1
	for code.PrefixLen(last) == 0 {
		last--
	}
	table = append(table, phasein.Flat(uint32(last), phasein.MaxTiers))
	for tier := range last + 1 {
		table = append(table, phasein.Flat(uint32(code.PrefixLen(tier)), phasein.MaxPrefixLen+1))
	}
	return table
}
