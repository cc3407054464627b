package phasein

import (
	"errors"
	"math"
)

// The limits of a tiered code.
const (
	MaxTiers     = 64
	MaxPrefixLen = 10
)

// ErrPrefixes means that codeword lengths do not form a complete code of
// at most MaxTiers tiers and MaxPrefixLen bits.
var ErrPrefixes = errors.New("phasein: the codeword lengths do not form a complete code")

// Tiered is a code in two parts: a Huffman codeword picks a tier, and the flat
// code over that tier's own alphabet follows as its tail. In this package's names,
// "prefix" means that codeword. The zero Tiered has no tiers.
//
// The codewords follow from their lengths. Shorter ones come first, then lower
// tiers, counting down from all ones: lengths 1, 2, 3, 3 give 1, 01, 001 and 000.
type Tiered struct {
	codewords [MaxTiers]Code
	// lookup gives the codeword that begins any MaxPrefixLen bits.
	lookup [1 << MaxPrefixLen]struct{ tier, length uint8 }
}

// NewTiered returns the code whose tiers have codewords of these lengths. A
// length of 0 leaves its tier out.
func NewTiered(lengths ...int) (*Tiered, error) {
	t := new(Tiered)
	if err := t.Reset(lengths...); err != nil {
		return nil, err
	}
	return t, nil
}

// Reset is [NewTiered] without an allocation. After an error t is unchanged.
func (t *Tiered) Reset(lengths ...int) error {
	free := len(t.lookup)
	for _, length := range lengths {
		if length < 0 || length > MaxPrefixLen {
			return ErrPrefixes
		} else if length > 0 {
			free -= len(t.lookup) >> length
		}
	}
	if free != 0 || len(lengths) > MaxTiers {
		return ErrPrefixes
	}
	clear(t.codewords[:])
	free = len(t.lookup)
	for length := 1; free > 0; length++ {
		share := len(t.lookup) >> length
		for tier := range lengths {
			if lengths[tier] != length {
				continue
			}
			free -= share
			t.codewords[tier] = makeCode(uint64(free/share), uint(length))
			for i := free; i < free+share; i++ {
				t.lookup[i].tier, t.lookup[i].length = uint8(tier), uint8(length)
			}
		}
	}
	return nil
}

// PrefixLen returns the length of a tier's codeword, or 0 if it is left out.
func (t *Tiered) PrefixLen(tier int) int {
	if uint(tier) >= MaxTiers {
		return 0
	}
	return t.codewords[tier].Len()
}

// Code returns the code of v in a tier whose alphabet is n. It is not valid if
// the tier is left out.
func (t *Tiered) Code(tier int, v, n uint32) Code {
	tail := Flat(v, n)
	if t.PrefixLen(tier) == 0 || !tail.Valid() {
		return Code{invalid}
	}
	codeword := t.codewords[tier]
	return makeCode(codeword.Bits()<<tail.Len()|tail.Bits(), uint(codeword.Len()+tail.Len()))
}

func (t *Tiered) decodeCodeword(window uint64) (tier int, length uint) {
	found := t.lookup[window>>(64-MaxPrefixLen)]
	return int(found.tier), uint(found.length)
}

// MeanLen returns the mean length in bits over all values of all tiers, whose
// alphabets have these sizes. It is NaN if there is no value, or one has no code.
func (t *Tiered) MeanLen(sizes []uint32) float64 {
	var bits, values float64
	for tier, n := range sizes {
		if n == 0 {
			continue
		} else if t.PrefixLen(tier) == 0 {
			return math.NaN()
		}
		bits += float64(n) * (float64(t.PrefixLen(tier)) + FlatCode.MeanLen(n))
		values += float64(n)
	}
	return bits / values
}
