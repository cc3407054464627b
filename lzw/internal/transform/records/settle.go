package records

import (
	"math"
	"slices"
)

// sentinel is a word whose runs in a field become gaps, if they are leastRun long. Then it needs no predictor.
// It is a mark of missing data, or else a blank among noise, such as a scan's background or a sound's silences.
type sentinel struct {
	word     uint64
	leastRun int // or zero, if there is no such word
}

const settleSamples = 128

// settle sets the kind of a number, from a sample of it, and looks for a sentinel.
func (f *Field) settle(records []byte, size, count int) sentinel {
	var sample, spare [settleSamples]uint64
	words := sample[:min(count, len(sample))]
	// Each word's next shows whether the field wraps around as an unsigned number, or as a signed one.
	signBit := uint64(1) << (8*f.Width - 1)
	swings, wraps := 0, 0
	stays := 0
	for i := range words {
		at := scattered(i, len(words), count-1) * size
		word, next := f.word(records[at:]), f.word(records[at+size:])
		words[i] = word
		if word == next {
			stays++
		} else if (word^next)&signBit != 0 {
			swings++
			wraps += int((max(word, next) - min(word, next)) / signBit)
		}
	}
	f.Kind, f.Scale = Signed, 0
	if 2*wraps < swings || f.Width == 1 && wraps < len(words)/16 {
		f.Kind = Unsigned
	}
	slices.Sort(words)
	if floats := f.floatsAmong(append(spare[:0], words...)); floats != nil {
		f.Kind = Float
		f.settleScale(floats)
		// Values that recur will have a palette, whose ranks pass through zero smoothly.
		if f.Kind == Float && swings > len(sample)/32 && len(slices.Compact(floats))+2 >= len(floats) {
			f.Kind = Swinging
		}
	}
	return f.findSentinel(words, stays)
}

// isFloat reports whether a word would be a float of a usual size.
func (f Field) isFloat(word uint64) bool {
	size := math.Abs(f.float(word))
	return (f.Width == 4 || f.Width == 8) && (word == 0 || 0x1p-40 < size && size < 0x1p50)
}

// floatsAmong returns the words that are floats other than zero, in their
// memory, if they are not few and nearly all the others are one sentinel.
func (f Field) floatsAmong(words []uint64) (floats []uint64) {
	floats = words[:0]
	strays, lastStray := 0, uint64(0)
	for _, word := range words {
		switch {
		case word == 0 || word == lastStray:
		case f.isFloat(word):
			floats = append(floats, word)
		case strays > len(words)/16:
			return nil
		default:
			strays, lastStray = strays+1, word
		}
	}
	if len(floats) <= max(len(words)/8, 4*strays) {
		return nil
	}
	return floats
}

// findSentinel judges the commonest of some sorted words. So many of those are like their next in the field.
func (f Field) findSentinel(words []uint64, stays int) sentinel {
	const leastBlank = 32
	var commonest uint64
	most := 1
	for i, word := range words {
		for ; i+most < len(words) && words[i+most] == word; most++ {
			commonest = word
		}
	}
	switch {
	case most > 1 && f.Width > 1 && f.isOutlier(commonest, words):
		return sentinel{commonest, 1}
	// If the other words stay as they are too, the dictionary takes them all.
	case min(most, stays) > len(words)/32 && stays-most < len(words)/4:
		return sentinel{commonest, leastBlank}
	}
	return sentinel{}
}

// isOutlier reports whether a word lies further from all the others than they do from each other.
func (f Field) isOutlier(commonest uint64, words []uint64) bool {
	value := func(word uint64) float64 {
		if f.Kind >= Float {
			return f.float(word)
		}
		return float64(f.integer(word))
	}
	var room [settleSamples]float64
	others := room[:0]
	for _, word := range words {
		if v := value(word); word != commonest && !math.IsNaN(v) {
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
	v, spread := value(commonest), greatest-least
	// Zero is far from all other floats, once they are read as integers.
	isBits := f.Kind == Float || f.Kind == Swinging
	return spread > 0 && (math.IsNaN(v) || v < least-spread || v > greatest+spread || isBits && v == 0)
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
