package spec

import (
	"slices"
	"strconv"
	"strings"
)

// This file has the spans that are tables: format/transforms.md, section 5.

type tableColumn struct {
	separator byte
	group     int
}

// A pattern is nil for a group that holds no numbers.
type pattern struct {
	bytes           []byte
	places          []int
	optional, least int
	printing        *printing // only for printed floats
}

func readTable(r *bitReader) (columns []tableColumn, groups []*pattern) {
	count, separator := 1+r.golomb(2), byte(',')
	must(count <= 256, "a table has at most 256 columns")
	for i := range count {
		if i < count-1 && r.bits(1) == 1 {
			separator = byte(r.bits(8))
		}
		age := r.golomb(0)
		must(age <= len(groups), "a column's group exists")
		columns = append(columns, tableColumn{separator, len(groups) - age})
		if age == 0 && r.bits(1) == 1 {
			groups = append(groups, readPattern(r))
		} else if age == 0 {
			groups = append(groups, nil)
		}
	}
	return columns, groups
}

func readPattern(r *bitReader) *pattern {
	p, length := new(pattern), 1+r.golomb(2)
	if length == 49 {
		p.printing = readPrinting(r)
		length = 1 + r.golomb(2)
	}
	must(length <= 48, "a pattern has at most 48 bytes")
	for i := range length {
		if code := r.unary(4); code < 4 {
			p.bytes = append(p.bytes, []byte{0x00, 0x0B, 0x2E, 0x0A}[code])
		} else {
			p.bytes = append(p.bytes, byte(r.bits(8)))
		}
		if p.bytes[i] == 0 {
			p.places = append(p.places, i)
		}
	}
	p.optional, p.least = r.golomb(0), r.golomb(0)
	must(p.optional < len(p.places) && len(p.places) <= 18 && p.least <= 48, "a pattern's counts are within bounds")
	must(p.printing == nil || length <= 24 && len(p.places) == 1, "a float's pattern is short, and has one place")
	last := p.places[len(p.places)-p.optional:]
	must(p.optional == 0 || last[p.optional-1]-last[0] == p.optional-1, "the optional places stand side by side")
	return p
}

func (p *pattern) write(c counter, value int64) []byte {
	if p.printing != nil {
		return p.writeFloat(c, value)
	}
	digits, negative := strings.CutPrefix(strconv.FormatInt(value, 10), "-")
	digits = strings.Repeat("0", max(len(p.places)-len(digits), 0)) + digits
	extra, cell := digits[:len(digits)-len(p.places)], slices.Clone(p.bytes)
	for i, place := range p.places {
		cell[place] = digits[len(extra)+i]
	}
	if zeros := min(len(digits)-len(strings.TrimRight(digits, "0")), p.optional); zeros > 0 {
		from := p.places[len(p.places)-zeros]
		if c.use("zeros left out", 0); p.bytes[from-1] != 0 {
			from--
			c.use("point left out", 0)
		}
		cell = slices.Delete(cell, from, p.places[len(p.places)-1]+1)
	}
	c.useIf(extra != "", "digits with no place")
	if c.useIf(negative, "minus"); negative {
		extra = "-" + extra
	}
	cell = slices.Insert(cell, p.places[0], []byte(extra)...)
	c.useIf(len(cell) < p.least, "spaces in front")
	return append([]byte(strings.Repeat(" ", max(p.least-len(cell), 0))), cell...)
}

func (s *sources) group(p *pattern, size int) (bytes []byte) {
	n := s.side.golomb(8)
	if p == nil {
		return s.take(n)
	}
	must(1 <= n && n <= size/2, "a group's count of numbers is within bounds")
	values, gaps := s.column(n)
	cells := make([][]byte, n)
	for i, value := range values {
		cells[i] = p.write(s.counter, value)
	}
	for _, g := range gaps {
		filler := s.take(s.side.golomb(1))
		for i := range g.length {
			cells[g.start+i] = filler
		}
	}
	for _, cell := range cells {
		bytes = append(bytes, cell...)
		must(len(bytes) <= size, "all the groups' bytes are used")
	}
	return bytes
}

func (s *sources) table(columns []tableColumn, patterns []*pattern, size int) (span []byte) {
	s.beginColumns()
	var groups [][]byte
	for _, p := range patterns {
		groups = append(groups, s.group(p, size))
	}
	s.useIf(len(groups) < len(columns), "group of several columns")
	for at, ended := 0, false; len(span) < size || !ended; {
		group := &groups[columns[at].group]
		must(len(*group) > 0 && len(span) < size, "a table ends with the end of a line")
		b := (*group)[0]
		switch *group, ended = (*group)[1:], b == 0x0A; b {
		case 0x0A:
			s.useIf(at < len(columns)-1, "short line")
			at = 0
		case 0x0B:
			b, at = columns[at].separator, at+1
			must(at < len(columns), "the next column exists")
		case 0x00:
			s.use("newline in a cell", 0)
			b = 0x0A
		}
		span = append(span, b)
	}
	must(len(slices.Concat(groups...)) == 0, "all the groups' bytes are used")
	return span
}
