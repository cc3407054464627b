package records

import (
	"math"
	"slices"
)

// sentinel is the word that stands for missing data in a field, if one does.
type sentinel struct {
	word  uint64
	found bool
}

const settleSamples = 128

// settle sets the kind of a number, from a sample of it, and looks for a sentinel of missing data.
func (f *Field) settle(records []byte, size, count int) sentinel {
	var sample [settleSamples]uint64
	words := sample[:min(count, len(sample))]
	// Each word's next shows whether the field wraps around as an unsigned number, or as a signed one.
	signBit, swings, wraps := uint64(1)<<(8*f.Width-1), 0, 0
	for i := range words {
		at := scattered(i, len(words), count-1) * size
		word, next := f.word(records[at:]), f.word(records[at+size:])
		if words[i] = word; (word^next)&signBit == 0 {
			continue
		}
		if swings++; max(word, next)-min(word, next) > signBit {
			wraps++
		}
	}
	f.Kind, f.Scale = Signed, 0
	if 2*wraps < swings || swings == 0 && f.Width == 1 {
		f.Kind = Unsigned
	}
	missing := f.settleKind(words)
	if missing.found {
		words = slices.DeleteFunc(words, func(word uint64) bool { return word == missing.word })
	}
	if f.Kind == Float {
		f.settleScale(words)
	}
	// Values that recur will have a palette, whose ranks pass through zero smoothly.
	if f.Kind == Float && swings > len(sample)/32 && len(slices.Compact(words))+2 >= len(words) {
		f.Kind = Swinging
	}
	return missing
}

// scattered returns the i'th of n places below limit. They rise, with a jitter
// that keeps them out of step with any period in the data.
func scattered(i, n, limit int) int {
	return int((int64(i)<<8 + int64(uint32(i)*0x9E3779B1>>24)) * int64(limit) / int64(n) >> 8)
}

// settleKind makes the field a Float if its words look so. It sorts them.
func (f *Field) settleKind(words []uint64) sentinel {
	// The commonest word may be a sentinel of missing data, and then says nothing of the kind.
	slices.Sort(words)
	var commonest uint64
	most, run := 0, 0
	for i, word := range words {
		if run++; i > 0 && word != words[i-1] {
			run = 1
		}
		if run > most {
			commonest, most = word, run
		}
	}
	floats, others := 0, 0
	for _, word := range words {
		if word == commonest && most > 1 {
			continue
		}
		if others++; f.isFloat(word) {
			floats++
		}
	}
	if floats > others*7/8 {
		f.Kind = Float
	}
	return sentinel{commonest, most > 1 && f.Width > 1 && f.isOutlier(commonest, words)}
}

// isFloat reports whether a word would be a float of a usual size.
func (f Field) isFloat(word uint64) bool {
	size := math.Abs(f.float(word))
	return (f.Width == 4 || f.Width == 8) && (word == 0 || 0x1p-40 < size && size < 0x1p50)
}

// floatsAmong returns the words that are floats, in their memory, if nearly all the others are one sentinel.
func (f Field) floatsAmong(words []uint64) (floats []uint64, missing sentinel) {
	floats, strays := words[:0], 0
	for _, word := range words {
		switch {
		case f.isFloat(word):
			if word != 0 {
				floats = append(floats, word)
			}
		case !missing.found:
			missing = sentinel{word, true}
		case word != missing.word:
			if strays++; strays > len(words)/16 {
				return nil, sentinel{}
			}
		}
	}
	if len(floats) < len(words)/4 {
		return nil, sentinel{}
	}
	return floats, missing
}

// isOutlier reports whether a word lies further from all the others than they do from each other.
func (f Field) isOutlier(word uint64, words []uint64) bool {
	value := func(word uint64) float64 {
		if f.Kind == Float {
			return f.float(word)
		}
		return float64(f.integer(word))
	}
	var room [settleSamples]float64
	others := room[:0]
	for _, other := range words {
		if v := value(other); other != word && !math.IsNaN(v) {
			others = append(others, v)
		}
	}
	if len(others) == 0 {
		return false
	}
	// The very least and greatest may be bytes of a header.
	slices.Sort(others)
	strays := min(len(others)/8, 2)
	least, greatest := others[strays], others[len(others)-1-strays]
	v, spread := value(word), greatest-least
	// Zero is far from all other floats, once they are read as integers.
	return spread > 0 && (math.IsNaN(v) || v < least-spread || v > greatest+spread || f.Kind == Float && v == 0)
}

// settleScale makes a Float a Scaled field, if nearly all of it has few enough digits for that to gain.
func (f *Field) settleScale(words []uint64) {
	decimal, isDecimal := f.leastScale(words, 0, tens)
	binary, isBinary := f.leastScale(words, tens, scales)
	if isBinary && (!isDecimal || divisors[binary] < divisors[decimal]) {
		f.Kind, f.Scale = Scaled, binary
	} else if isDecimal {
		f.Kind, f.Scale = Scaled, decimal
	}
	// A rounding error may fit a scale that is far too fine, or none.
	rounded := Field{Kind: Rounded, Width: f.Width, BigEndian: f.BigEndian}
	if scale, ok := rounded.leastScale(words, 0, tens); ok &&
		(f.Kind != Scaled || 16*divisors[scale] < divisors[f.Scale]) {
		f.Kind, f.Scale = Rounded, scale
	}
}

// leastScale returns the least of a range of scales that suits nearly all the words, if one does.
func (f Field) leastScale(words []uint64, first, end int) (scale int, ok bool) {
	// Any float fits a scale that is fine enough, but then its integer is as long as it is.
	limit := int64(1) << 22
	if f.Width == 8 {
		limit = 1 << 49
	}
	if f.Kind == Rounded {
		limit >>= 4
	}
	for f.Scale = first; f.Scale < end; f.Scale++ {
		misfits, large := 0, 0
		for _, word := range words {
			n, ok := f.toScaled(word)
			if !ok {
				misfits++
			} else if max(n, -n) > limit {
				large++
			}
			// A few words that need a finer scale cost less as gaps.
			if misfits > len(words)/32 {
				break
			}
		}
		if large > len(words)/2 {
			break
		}
		if misfits <= len(words)/32 {
			return f.Scale, true
		}
	}
	return 0, false
}
