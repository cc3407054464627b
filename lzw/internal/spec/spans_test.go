package spec

import (
	"math"
	"slices"
)

// sources is what the spans of a piece are made from: format/transforms.md, section 2.
type sources struct {
	counter
	text    []byte
	side    *bitReader
	huffman *prefix // its first code is the side data's current one
	partner *series
}

func (s *sources) take(n int) []byte {
	must(n <= len(s.text), "the text does not run out")
	taken := s.text[:n]
	s.text = s.text[n:]
	return taken
}

func (s *sources) beginColumns() {
	s.side.padding()
	s.huffman.codes[0], s.partner = newCode(slices.Repeat([]int{8}, 256)), nil
}

// spans reads a payload that has them, and adds its piece to the original bytes.
func (p *prefix) spans(payload []byte, size int) {
	r, s := newBitReader(payload), &sources{counter: counter{p.tally, "spans"}}
	s.huffman = &prefix{counter: s.counter}
	s.useIf(p.hasContexts, "context method")
	r.bits(8)
	var makers []func() []byte
	for left := size; left > 0; {
		kind, n := r.flat(4), 1+r.flat(left)
		s.use("kind", kind)
		makers, left = append(makers, p.describe(r, s, kind, n)), left-n
		must(len(makers) <= 128, "a piece has at most 128 spans")
	}
	added, sideSize := r.flat(size+1), r.flat(size+1)
	r.padding()
	rest := payload[r.pos/8:]
	must(sideSize <= len(rest), "the side data lies within the payload")
	s.side, rest = newBitReader(rest[:sideSize]), rest[sideSize:]
	if s.useIf(added == 0, "no text"); added > 0 {
		p.steps(newBitReader(rest), added)
		s.text = p.text[len(p.text)-added:]
	} else {
		must(len(rest) == 0, "there are no steps without text")
	}
	for _, span := range makers {
		p.original = append(p.original, span()...)
	}
	must(len(s.text) == 0, "the text is used up")
	s.side.finish()
}

// describe reads the rest of a span's description, and returns a function that makes the span.
func (p *prefix) describe(r *bitReader, s *sources, kind, size int) func() []byte {
	switch kind {
	case 1:
		fields, recordSize := readRecord(r)
		return func() []byte { return s.records(fields, recordSize, size) }
	case 2:
		columns, groups := readTable(r)
		return func() []byte { return s.table(columns, groups, size) }
	case 3:
		distance := 1 + r.bits(24)
		if distance == 1<<24 {
			return describeAddition(r, s, size)
		}
		s.useIf(distance < size, "repeat that runs into itself")
		return func() []byte {
			must(distance <= len(p.original), "a repeat lies in its block")
			return repeat(slices.Clone(p.original), len(p.original)-distance, size)[len(p.original):]
		}
	}
	return func() []byte { return s.take(size) }
}

// A recordField is a row of a layout: section 4.
type recordField struct{ kind, width, order, scale int }

func readRecord(r *bitReader) (fields []recordField, size int) {
	for range 1 + r.golomb(1) {
		f := recordField{kind: r.flat(7), width: 1 + r.golomb(1)}
		must(f.kind == 0 || f.width == 4 || f.width == 8 || f.kind <= 2 && f.width <= 8, "a field's width suits it")
		if f.kind != 0 && f.width != 1 {
			f.order = r.bits(1)
		}
		if f.kind >= 5 {
			f.scale = r.flat(48)
		}
		fields, size = append(fields, f), size+f.width
		must(size <= 1024, "a record has at most 1,024 bytes")
	}
	return fields, size
}

func (s *sources) records(fields []recordField, recordSize, size int) []byte {
	s.beginColumns()
	must(size%recordSize == 0, "a span is whole records")
	records := make([][]byte, size/recordSize)
	for _, f := range fields {
		for i, field := range s.field(f, len(records)) {
			records[i] = append(records[i], field...)
		}
	}
	return slices.Concat(records...)
}

// field returns a field of each of n records.
func (s *sources) field(f recordField, n int) (fields [][]byte) {
	s.use("field", f.kind)
	if f.kind == 0 {
		return slices.Collect(slices.Chunk(s.bytes(n*f.width), f.width))
	}
	s.use("width", f.width)
	s.use("order", f.order)
	s.useIf(f.scale > 15, "binary scale")
	values, gaps := s.column(n)
	remainders := make([]byte, n)
	if f.kind == 4 || f.kind == 6 {
		remainders = s.bytes(n)
	}
	for i, value := range values {
		word, field := f.word(value, remainders[i]), make([]byte, f.width)
		for j := range field {
			field[j] = byte(word >> (8 * j))
		}
		if f.order == 1 {
			slices.Reverse(field)
		}
		fields = append(fields, field)
	}
	for _, g := range gaps {
		filler := s.take(f.width)
		for i := range g.length {
			fields[g.start+i] = filler
		}
	}
	return fields
}

func (f recordField) word(value int64, remainder byte) uint64 {
	switch top := 8*f.width - 1; {
	case f.kind == 3 && value < 0:
		return uint64(value) ^ (1<<top - 1)
	case f.kind == 4:
		return uint64(value) ^ uint64(remainder)<<top
	case f.kind < 5:
		return uint64(value)
	}
	divisor := math.Pow10(f.scale)
	if f.scale > 15 {
		divisor = math.Ldexp(1, f.scale-15)
	}
	quotient := float64(value) / divisor
	if f.width == 4 {
		return uint64(math.Float32bits(float32(quotient))) + uint64(int8(remainder))
	}
	return math.Float64bits(quotient) + uint64(int8(remainder))
}
