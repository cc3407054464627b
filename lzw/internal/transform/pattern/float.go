package pattern

import (
	"bytes"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
)

// floatFormat says which float a number stands for, and how that is printed.
// The printing is exact, in integers, so that it depends on no library.
type floatFormat struct {
	source source
	// swinging puts the sign in the lowest bit, so that floats of one size are near, whatever their signs.
	swinging bool
	// A float of the source nearDecimal is a few units in the last place from an integer over 10^scale.
	// The number holds that integer, and below it the units, in slipBits.
	scale, slipBits int

	// A float is rounded to so many digits, or to mostDecimals if that is fewer.
	// It then gets one digit more at a time, until it reads back as a float of that type.
	digits, mostDecimals int
	readsAs              floatType
	// Zeros at the end are left out, down to fewestDecimals.
	fewestDecimals int
	// An exponent is written if the first digit is more than plainDecimals after the point. Zero means always.
	plainDecimals  int
	capital        bool // the exponent's letter is E
	exponentDigits int  // the fewest: 1 or 2
}

type source int

const (
	fromFloat32 source = iota
	fromFloat64
	nearDecimal
	sources
)

type floatType int

const (
	noType floatType = iota
	asFloat32
	asFloat64
	floatTypes
)

const (
	// maxFloatText leaves a cell room for the longest printed float.
	maxFloatText = 24
	// These are the largest powers of 10 and of 5 that a uint64 holds, and of 10 that a float64 holds exactly.
	maxFloatDigits, maxDecimals, maxScale = 19, 27, 22
	maxSlipBits                           = 8
	// A float counts as zero unless it lies between these. Then its digits take only one multiplication.
	leastFloat, floatLimit = 0x1p-73, 0x1p53
	// fractionBits is how many bits of a float64 follow its leading one. A float32 has narrowerBy fewer.
	fractionBits, narrowerBy = 52, 29
	exponentBias             = 1023
)

func (f *floatFormat) write(out *bitio.Writer) {
	out.Flat(int(f.source), int(sources))
	out.Flag(f.swinging)
	if f.source == nearDecimal {
		out.Flat(f.scale, maxScale+1)
		out.Flat(f.slipBits, maxSlipBits+1)
	}
	out.Flat(f.digits-1, maxFloatDigits)
	out.Flat(int(f.readsAs), int(floatTypes))
	out.Flat(f.mostDecimals, maxDecimals+1)
	out.Flat(f.fewestDecimals, maxDecimals+1)
	out.Flat(f.plainDecimals, maxDecimals+1)
	out.Flag(f.capital)
	out.Bits(f.exponentDigits-1, 1)
}

func (f *floatFormat) read(in *bitio.Reader) {
	f.source = source(in.Flat(int(sources)))
	f.swinging = in.Bits(1) == 1
	if f.source == nearDecimal {
		f.scale = in.Flat(maxScale + 1)
		f.slipBits = in.Flat(maxSlipBits + 1)
	}
	f.digits = 1 + in.Flat(maxFloatDigits)
	f.readsAs = floatType(in.Flat(int(floatTypes)))
	f.mostDecimals = in.Flat(maxDecimals + 1)
	f.fewestDecimals = in.Flat(maxDecimals + 1)
	f.plainDecimals = in.Flat(maxDecimals + 1)
	f.capital = in.Bits(1) == 1
	f.exponentDigits = 1 + in.Bits(1)
}

// float returns the size and the sign of the float that a number stands for.
func (f *floatFormat) float(n int64) (size float64, negative bool) {
	code, negative := uint64(n^n>>63), n < 0
	if f.swinging {
		code, negative = uint64(n)>>1, n&1 == 1
	}
	switch f.source {
	case fromFloat32:
		size = float64(math.Float32frombits(uint32(code)))
	case fromFloat64:
		size = math.Float64frombits(code)
	default:
		slips := uint64(1) << f.slipBits // Half of them are downward.
		decimal := float64(int64(code>>f.slipBits)) / math.Pow10(f.scale)
		size = math.Float64frombits(math.Float64bits(decimal) + code&(slips-1) - slips/2)
	}
	if leastFloat <= size && size < floatLimit {
		return size, negative
	}
	return 0, negative
}

// parse returns the number whose float is nearest to a text.
func (f *floatFormat) parse(text []byte) (n int64, ok bool) {
	x, ok := parseFloat(text)
	size := math.Abs(x)
	switch f.source {
	case fromFloat32:
		n = int64(math.Float32bits(float32(size)))
	case fromFloat64:
		n = int64(math.Float64bits(size))
	default:
		whole, slip := nearestDecimal(size, f.scale)
		n = whole<<f.slipBits + slip + 1<<f.slipBits/2
	}
	sign := int64(math.Float64bits(x) >> 63)
	if f.swinging {
		return n<<1 | sign, ok
	}
	return n ^ -sign, ok
}

func parseFloat(text []byte) (x float64, ok bool) {
	// An error allocates, so what is not a plain decimal with perhaps an exponent is turned away first.
	after := func(text []byte, marks string) []byte {
		if len(text) > 0 && strings.IndexByte(marks, text[0]) >= 0 {
			return text[1:]
		}
		return text
	}
	const digits = "0123456789"
	number := after(text, "+-")
	rest := bytes.TrimLeft(after(bytes.TrimLeft(number, digits), "."), digits)
	if exponent := after(rest, "eE"); len(exponent) < len(rest) && len(rest) < len(number) {
		rest = bytes.TrimLeft(after(exponent, "+-"), digits)
	}
	if len(text) == 0 || len(rest) > 0 || !isDigit(text[len(text)-1]) {
		return 0, false
	}
	x, err := strconv.ParseFloat(string(text), 64)
	return x, err == nil
}

// nearestDecimal returns the integer that is nearest to size × 10^scale, and by how many
// units in the last place size exceeds that integer over 10^scale.
func nearestDecimal(size float64, scale int) (whole, slip int64) {
	rounded := min(math.Round(size*math.Pow10(scale)), floatLimit)
	return int64(rounded), int64(math.Float64bits(size) - math.Float64bits(rounded/math.Pow10(scale)))
}

// print appends the float that a number stands for.
func (f *floatFormat) print(cell []byte, n int64) []byte {
	size, negative := f.float(n)
	if negative {
		cell = append(cell, '-')
	}
	rounded, decimals := f.round(size)
	if rounded == 0 {
		decimals = 0
	}
	length := digitCount(rounded)
	exponent := length - 1 - decimals
	if f.plainDecimals > 0 && exponent >= -f.plainDecimals {
		return appendDecimal(cell, rounded, decimals, f.fewestDecimals)
	}
	fewest := 0
	if f.plainDecimals == 0 {
		fewest = f.fewestDecimals
	}
	return f.appendExponent(appendDecimal(cell, rounded, length-1, fewest), exponent)
}

// appendDecimal appends n / 10^decimals, with the fewest decimals that show it, but no fewer than fewest.
func appendDecimal(cell []byte, n uint64, decimals, fewest int) []byte {
	// The digits have zeros on both sides, as many as could be needed.
	const end = 8 + wordDigits
	digits := [2 * end]byte([]byte("0000000000000000000000000000000000000000000000000000000000000000"))
	spell((*[wordDigits]byte)(digits[end-wordDigits:]), n)
	point := end - decimals
	shown := max(decimals, fewest)
	for shown > fewest && digits[point+shown-1] == '0' {
		shown--
	}
	cell = append(cell, digits[min(end-digitCount(n), point-1):point]...)
	if shown == 0 {
		return cell
	}
	return append(append(cell, '.'), digits[point:point+shown]...)
}

func (f *floatFormat) appendExponent(cell []byte, exponent int) []byte {
	letter, sign := byte('e'), byte('+')
	if f.capital {
		letter = 'E'
	}
	if exponent < 0 {
		sign, exponent = '-', -exponent
	}
	cell = append(cell, letter, sign)
	if exponent >= 10 || f.exponentDigits == 2 {
		cell = append(cell, '0'+byte(exponent/10))
	}
	return append(cell, '0'+byte(exponent%10))
}

// round returns a float's digits as an integer, and how many of them are decimals.
func (f *floatFormat) round(size float64) (rounded uint64, decimals int) {
	if size == 0 {
		return 0, 0
	}
	// The mantissa has one bit more than the float's, so that it can be moved by half a unit.
	raw := math.Float64bits(size)
	mantissa := 2 * (1<<fractionBits | raw&(1<<fractionBits-1))
	power := int(raw>>fractionBits) - exponentBias
	shift := fractionBits + 1 - power
	halfUnit := uint64(1)
	if f.readsAs == asFloat32 {
		halfUnit <<= narrowerBy
	}
	for digits := f.digits; ; digits++ {
		// The power of two leaves a choice between two powers of ten.
		decimals = min(max(digits-2-log10OfPower(power), 0), f.mostDecimals)
		whole, fraction := scale(mantissa, shift, decimals)
		if whole < tens[digits-1] && decimals < f.mostDecimals {
			decimals++
			whole, fraction = scale(mantissa, shift, decimals)
		}
		// A half rounds up only from an odd number.
		_, carry := bits.Add64(fraction, math.MaxInt64, whole&1)
		rounded = whole + carry
		if f.readsAs == noType || digits == maxFloatDigits {
			return rounded, decimals
		}
		below, _ := scale(mantissa-halfUnit, shift, decimals)
		above, _ := scale(mantissa+halfUnit, shift, decimals)
		if below < rounded && rounded <= above {
			return rounded, decimals
		}
	}
}

// scale returns mantissa × 10^decimals / 2^shift, which must be below 2^64. shift is below 128.
// The fraction is in units of 2^-64, and odd if it is not exact.
func scale(mantissa uint64, shift, decimals int) (whole, fraction uint64) {
	high, low := bits.Mul64(mantissa, fives[decimals])
	shift -= decimals
	switch {
	case shift <= 0:
		return low << -shift, 0
	case shift < 64:
		return high<<(64-shift) | low>>shift, low << (64 - shift)
	}
	lost := low << (128 - shift)
	return high >> (shift - 64), high<<(128-shift) | low>>(shift-64) | min(lost, 1)
}

// log10OfPower returns the decimal logarithm of 2^power, rounded down. The factor is log10(2) × 2^18.
func log10OfPower(power int) int { return power * 78913 >> 18 }

// digitCount returns how many decimal digits a number has. Zero has one.
func digitCount(n uint64) int {
	count := log10OfPower(bits.Len64(n))
	if n|1 >= tens[count] {
		count++
	}
	return count
}

var tens, fives = powers(10), powers(5)

func powers(base uint64) (table [maxDecimals + 1]uint64) {
	table[0] = 1
	for i := range maxDecimals {
		table[i+1] = base * table[i]
	}
	return table
}
