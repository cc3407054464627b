package pattern

import (
	"bytes"
	"math"
	"math/bits"
)

const (
	// float32Digits and float64Digits are the most digits that always survive a trip through those types.
	float32Digits, float64Digits = 6, 15
	// usualPlainDecimals is how far down C, Python and Go print a float without an exponent.
	usualPlainDecimals = 4
)

// survey is what a sample of cells shows of how their floats were printed.
type survey struct {
	frame  Pattern // the text around the floats
	sizes  [MaxSample]float64
	floats int

	negatives, exponents int // how many floats have a minus, and an exponent
	long                 int // and how many have decimals, and more digits than a float32 keeps
	mostDigits           int
	mostDecimals         int
	fewestDecimals       int // but for floats with an exponent
	// deepestPlain and highestExponent tell where the exponents begin, as decimals before the first digit.
	deepestPlain, highestExponent int
	capital, shortExponent        bool
}

// inferFloats sets p to a pattern for floats, if one is cheaper than what has been found, and reports whether it does.
func (p *Pattern) inferFloats(cells [][]byte, found bool) (better bool) {
	s, padded := survey{fewestDecimals: maxDecimals, highestExponent: maxDecimals + 1}, isPadded(cells)
	for _, cell := range cells {
		s.add(cell, padded)
	}
	// Short decimals are better off as they are.
	if s.exponents == 0 && s.long <= s.floats/2 {
		return false
	}
	least := len(cells) * misfitBits * 3 / 4
	if found {
		least = p.price(cells)
	}
	least -= len(cells) // Floats take longer to print, so they must save a bit on each cell.
	tried, f := &s.frame, &s.frame.float
	*f = s.notation()
	f.scale, f.slipBits = nearestScale(s.sizes[:s.floats])
	// Of two that fit alike the first is taken, and the shortest printing is the likeliest.
	roundings := [...]floatFormat{
		{digits: float64Digits, mostDecimals: maxDecimals, readsAs: asFloat64},
		{digits: float32Digits, mostDecimals: maxDecimals, readsAs: asFloat32},
		{digits: maxFloatDigits, mostDecimals: min(s.mostDecimals, maxDecimals)},
		{digits: min(max(s.mostDigits, 1), maxFloatDigits), mostDecimals: maxDecimals},
	}
	for f.source = range sources {
		for _, r := range roundings {
			f.digits, f.mostDecimals = r.digits, r.mostDecimals
			f.readsAs = r.readsAs
			if price := tried.price(cells); price < least {
				*p, least = *tried, price
				better = true
			}
		}
	}
	return better
}

// add takes in a cell, if it holds a float.
func (s *survey) add(cell []byte, padded bool) {
	frame := Pattern{isFloat: true}
	if padded {
		frame.width, cell = len(cell), bytes.TrimLeft(cell, " ")
	}
	from, to := bytes.IndexAny(cell, "-0123456789"), bytes.LastIndexAny(cell, "0123456789")+1
	if from < 0 || to <= from || len(cell)-(to-from) >= maxFloatText {
		return
	}
	x, ok := parseFloat(cell[from:to])
	frame.size = copy(frame.text[:], cell[:from]) + 1
	frame.size += copy(frame.text[frame.size:], cell[to:])
	if !ok || !frame.index() {
		return
	}
	s.frame, s.sizes[s.floats] = frame, math.Abs(x)
	s.floats++
	if cell[from] == '-' {
		s.negatives++
	}
	s.addDigits(cell[from:to])
}

func (s *survey) addDigits(text []byte) {
	var exponent []byte
	if at := bytes.IndexAny(text, "eE"); at >= 0 {
		text, exponent = text[:at], text[at:]
	}
	_, decimals, _ := bytes.Cut(text, []byte{'.'})
	digits := bytes.TrimLeft(text, "-0.")
	count := len(digits) - bytes.Count(digits, []byte{'.'})
	if count > float32Digits+1 && len(decimals) > 0 {
		s.long++
	}
	s.mostDigits = max(s.mostDigits, count)
	s.mostDecimals = max(s.mostDecimals, len(decimals))
	if exponent == nil {
		s.fewestDecimals = min(s.fewestDecimals, len(decimals))
		if len(digits) > 0 {
			s.deepestPlain = max(s.deepestPlain, len(decimals)-len(digits)+1)
		}
		return
	}
	s.exponents++
	s.capital, s.shortExponent = exponent[0] == 'E', s.shortExponent || len(exponent) <= len("e-5")
	if len(exponent) > 2 && exponent[1] == '-' {
		depth, _ := parseFloat(exponent[2:])
		s.highestExponent = int(min(float64(s.highestExponent), depth))
	}
}

// notation returns a format with all but its source and its rounding.
func (s *survey) notation() floatFormat {
	f := floatFormat{capital: s.capital, exponentDigits: 2}
	if s.shortExponent {
		f.exponentDigits = 1
	}
	f.swinging = min(s.negatives, s.floats-s.negatives) > s.floats/8
	f.fewestDecimals = min(s.mostDecimals, maxDecimals)
	if s.exponents == s.floats {
		return f
	}
	f.plainDecimals = min(max(min(usualPlainDecimals, s.highestExponent-1), s.deepestPlain, 1), maxDecimals)
	if s.fewestDecimals < s.mostDecimals || s.exponents > 0 {
		f.fewestDecimals = min(s.fewestDecimals, 1)
	} else {
		f.plainDecimals = maxDecimals
	}
	return f
}

// nearestScale returns the fewest decimals that bring most floats near to a decimal, and the bits for what is left.
func nearestScale(sizes []float64) (scale, slipBits int) {
	for scale = range maxScale {
		far, slipBits := 0, 0
		for _, size := range sizes {
			_, slip := nearestDecimal(size, scale)
			if need := bits.Len64(uint64(slip<<1 ^ slip>>63)); need <= maxSlipBits {
				slipBits = max(slipBits, need)
			} else {
				far++
			}
		}
		if far <= len(sizes)/16 {
			return scale, slipBits
		}
	}
	return maxScale, 0
}
