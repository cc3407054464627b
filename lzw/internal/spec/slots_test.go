package spec

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// This file has the additions to the spans: format/slots.md.

// describeAddition is describe for the kinds from 4: section 1.
func describeAddition(r *bitReader, s *sources, size int) func() []byte {
	kind := 4 + r.flat(3)
	s.use("kind", kind)
	if kind == 4 {
		return func() []byte { return s.slots(size) }
	}
	order, narrow := r.bits(1), 1+r.flat(size)
	s.use("order of UTF-16", order)
	if kind == 6 {
		return func() []byte { return s.widen(s.slots(narrow), order, size) }
	}
	columns, groups := readTable(r)
	return func() []byte { return s.widen(s.table(columns, groups, narrow), order, size) }
}

// slots makes a span of them: section 2.
func (s *sources) slots(size int) (span []byte) {
	s.beginColumns()
	columns, name, total := map[int][][]byte{}, -1, 0
	for s.side.bits(1) == 1 {
		name++
		if s.side.bits(1) == 1 {
			s.use("name out of turn", 0)
			name = s.side.bits(8)
		}
		lanes, n := 1+s.side.golomb(0), 1+s.side.golomb(7)
		total += n
		must(name < 255 && columns[name] == nil, "a column's name is new, and is not 255")
		must(lanes <= 256 && total <= ceilDiv(size, 2), "the lanes and the values are within bounds")
		s.useIf(n%lanes != 0, "lanes of two lengths")
		columns[name] = s.cells(readPattern(s.side), lanes, n)
	}
	for skeleton := s.take(s.side.golomb(7)); len(skeleton) > 0; skeleton = skeleton[1:] {
		if skeleton[0] != 0xFF {
			span = append(span, skeleton[0])
			continue
		}
		skeleton = skeleton[1:]
		must(len(skeleton) > 0, "a skeleton does not end with a lone FF")
		if name := int(skeleton[0]); name == 0xFF {
			s.use("FF in a skeleton", 0)
			span = append(span, 0xFF)
		} else {
			must(len(columns[name]) > 0, "a slot's column has a value left")
			span, columns[name] = append(span, columns[name][0]...), columns[name][1:]
			total--
		}
	}
	must(total == 0 && len(span) == size, "a skeleton uses every value, and gives the span's size")
	return span
}

// cells returns the values of a column of slots, as its pattern writes them.
func (s *sources) cells(p *pattern, lanes, n int) [][]byte {
	numbers, gaps := s.column(n)
	must(len(gaps) == 0, "a column of slots has no gaps")
	cells := make([][]byte, n)
	for k := range lanes {
		for i := k; i < n; i += lanes {
			cells[i], numbers = p.write(s.counter, numbers[0]), numbers[1:]
		}
	}
	return cells
}

// widen is section 4.
func (s *sources) widen(narrow []byte, order, size int) (span []byte) {
	for len(narrow) > 0 {
		unit, further := int(narrow[0]), 0
		if unit >= 0xE0 {
			unit, further = unit%16, 2
		} else if unit >= 0x80 {
			unit, further = unit%32, 1
		}
		s.use("further bytes of a unit", further)
		must(further < len(narrow), "narrow text does not end within a sequence")
		for _, b := range narrow[1 : 1+further] {
			unit = unit*64 + int(b%64)
		}
		span = append(span, byte(unit>>(8*order)), byte(unit>>(8-8*order)))
		narrow = narrow[1+further:]
	}
	must(len(span) == size, "narrow text gives the span's size")
	return span
}

// A printing is the fields of section 3.
type printing struct {
	source, swinging, scale, b           int
	digits, reading, most, fewest, plain int
	letter, long                         int
}

func readPrinting(r *bitReader) *printing {
	p := &printing{source: r.flat(3), swinging: r.bits(1)}
	if p.source == 2 {
		p.scale, p.b = r.flat(23), r.flat(9)
	}
	for _, field := range []struct {
		value    *int
		alphabet int
	}{{&p.digits, 19}, {&p.reading, 3}, {&p.most, 28}, {&p.fewest, 28}, {&p.plain, 28}, {&p.letter, 2}, {&p.long, 2}} {
		*field.value = r.flat(field.alphabet)
	}
	p.digits++
	return p
}

// float is steps 1 and 2.
func (p *printing) float(value int64) (x float64, negative bool) {
	c, negative := uint64(value), value < 0
	if p.swinging == 1 {
		c, negative = c/2, c%2 == 1
	} else if negative {
		c = ^c
	}
	switch p.source {
	case 0:
		x = float64(math.Float32frombits(uint32(c)))
	case 1:
		x = math.Float64frombits(c)
	case 2:
		quotient, span := float64(c>>p.b)/math.Pow10(p.scale), uint64(1)<<p.b
		x = math.Float64frombits(math.Float64bits(quotient) + c%span - span>>1)
	}
	if x >= 0x1p-73 && x < 0x1p53 {
		return x, negative
	}
	return 0, negative
}

func timesTenToThe(x *big.Rat, k int) *big.Rat {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(k)), nil)
	return new(big.Rat).Mul(x, new(big.Rat).SetInt(power))
}

// round is steps 3 to 5, for an x other than 0. It returns the digits of R.
func (p *printing) round(float float64) (digits string, k int) {
	x := new(big.Rat).SetFloat64(float)
	h := new(big.Rat).SetFloat64(math.Ldexp(1, math.Ilogb(float)-[]int{0, 24, 53}[p.reading]))
	for d := p.digits; ; d++ {
		for least := timesTenToThe(big.NewRat(1, 1), d-1); k < p.most && timesTenToThe(x, k).Cmp(least) < 0; {
			k++
		}
		scaled := timesTenToThe(x, k)
		r, rest := new(big.Int).QuoRem(scaled.Num(), scaled.Denom(), new(big.Int))
		if half := rest.Lsh(rest, 1).Cmp(scaled.Denom()); half > 0 || half == 0 && r.Bit(0) == 1 {
			r.Add(r, big.NewInt(1))
		}
		off, leeway := new(big.Rat).Sub(new(big.Rat).SetInt(r), scaled), timesTenToThe(h, k)
		if p.reading == 0 || d == 19 || off.Cmp(leeway) <= 0 && off.Cmp(leeway.Neg(leeway)) > 0 {
			return r.String(), k
		}
	}
}

// withDecimals writes some digits over 10^k, with at least f decimals.
func withDecimals(digits string, k, f int) string {
	digits = strings.Repeat("0", max(k+1-len(digits), 0)) + digits
	whole, decimals := digits[:len(digits)-k], strings.TrimRight(digits[len(digits)-k:], "0")
	return strings.TrimSuffix(whole+"."+decimals+strings.Repeat("0", max(f-len(decimals), 0)), ".")
}

func (p *printing) print(c counter, value int64) string {
	c.use("source of a float", p.source)
	c.use("swinging", p.swinging)
	c.use("reading", p.reading)
	x, negative := p.float(value)
	sign, digits, k := "", "0", 0
	if negative {
		sign = "-"
	}
	if x != 0 {
		digits, k = p.round(x)
	}
	if digits == "0" {
		c.use("float that is zero", 0)
		k = 0
	}
	e, fewest := len(digits)-1-k, p.fewest
	if p.plain > 0 && e >= -p.plain {
		return sign + withDecimals(digits, k, fewest)
	}
	c.use("exponent, by whether it may be left out", min(p.plain, 1))
	c.use("letter", p.letter)
	c.use("long exponent", p.long)
	if p.plain > 0 {
		fewest = 0
	}
	exponent := strconv.Itoa(max(e, -e))
	if len(exponent) == 1 && p.long == 1 {
		exponent = "0" + exponent
	}
	if e < 0 {
		exponent = "-" + exponent
	} else {
		exponent = "+" + exponent
	}
	return sign + withDecimals(digits, len(digits)-1, fewest) + []string{"e", "E"}[p.letter] + exponent
}

// writeFloat is write for a pattern of printed floats.
func (p *pattern) writeFloat(c counter, value int64) []byte {
	cell := slices.Concat(p.bytes[:p.places[0]], []byte(p.printing.print(c, value)), p.bytes[p.places[0]+1:])
	c.useIf(len(cell) < p.least, "spaces in front of a float")
	return append([]byte(strings.Repeat(" ", max(p.least-len(cell), 0))), cell...)
}
