package block

import (
	"math/bits"

	"github.com/plzw/plzw/phasein"
)

// An index is coded by its age: 0 for a list's newest entry. The first band of
// ages is the older half of the list, the next is half of the rest, and so on;
// the last band holds all that are newer.
const bands = 15

// band returns the newest age in a band of a list of count entries, and how
// many ages the band holds.
func band(number, count uint32) (newest, size uint32) {
	oldest := count >> (number & 15)
	// The mask is 0 for the last band only.
	newest = oldest >> 1 & ((number+1)/bands - 1)
	return newest, oldest - newest
}

// bandOf returns the number of the band that holds age, which is below count.
func bandOf(age, count uint32) uint32 {
	// The band is the last in which count>>number is still above age.
	number := uint32(bits.Len32(count|1)-bits.Len32((age+1)|1)) & 31
	number -= (count>>number - age - 1) >> 31
	return min(number, bands-1)
}

// ageCode returns the band and the tail that stand for a list's entry.
func ageCode(index, count uint32) (uint8, phasein.Code) {
	age := count - 1 - index
	number := bandOf(age, count)
	newest, size := band(number, count)
	return uint8(number), phasein.Flat(age-newest, size)
}

// The tiers of a phrase. The first eight each hold 32 of the single bytes, so
// that text does not pay for bytes that it never has. In the prefix and context
// methods, each band then has a tier for the entry list and one for the proven
// list, and the run's comes last.
const (
	literalBits   = 5
	firstListTier = literals >> literalBits
	runTier       = firstListTier + 2*bands
	phraseTiers   = runTier + 1
)

func literalCode(b byte) (uint8, phasein.Code) {
	return b >> literalBits, phasein.Flat(uint32(b)%(1<<literalBits), 1<<literalBits)
}

// decodeLiteral returns the byte of a literal whose tail begins window.
func decodeLiteral(tier uint8, window uint64) byte {
	return tier<<literalBits | byte(window>>(64-literalBits))
}

// The lists, as a tier's lowest bit names them.
const (
	entryList  = 0
	provenList = 1
)

// provenLiterals is the size up to which a context's proven list takes in
// single bytes. In a longer list they would cost more than their eight bits.
const provenLiterals = 256

func listTier(list, band uint8) uint8 { return firstListTier + 2*band + list }

func tierBand(tier uint8) uint32 { return uint32(tier-firstListTier) / 2 }

// The first tiers of a length hold one length each, and the others an octave:
// 9 to 16, 17 to 32 and so on.
const (
	singleLengths = 8
	lengthTiers   = 29
)

// lengthCode returns the tier and the tail that stand for a length from 1 to 2^24.
func lengthCode(length uint32) (uint8, phasein.Code) {
	if length <= singleLengths {
		return uint8(length - 1), phasein.Code{}
	}
	octave := bits.Len32(length-1) - 1
	return uint8(singleLengths - 3 + octave), phasein.Flat(length-1-1<<octave, 1<<octave)
}

// lengthRanges holds the shortest length of each tier, and the size of its tail.
var lengthRanges = func() (ranges [phasein.MaxTiers]struct{ shortest, tailBits uint32 }) {
	shortest := uint32(1)
	for tier := range lengthTiers {
		ranges[tier].shortest = shortest
		if tier >= singleLengths {
			ranges[tier].tailBits = uint32(bits.Len32(shortest-1) - 1)
		}
		shortest += 1 << ranges[tier].tailBits
	}
	return ranges
}()
