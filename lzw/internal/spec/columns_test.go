package spec

// This file has the columns of a span: format/transforms.md, section 3.

type series struct{ values, steps []int64 }

type gap struct{ start, length int }

func unfold(code uint64) int64 {
	if code%2 == 0 {
		return int64(code / 2)
	}
	return -int64(code/2) - 1
}

func (r *bitReader) signed() int64 {
	var code uint64
	if r.bits(1) == 1 {
		for range r.bits(6) + 1 {
			code = code<<1 | uint64(r.bits(1))
		}
	}
	return unfold(code)
}

func (s *sources) bytes(n int) (column []byte) {
	direct := s.side.bits(1)
	if s.use("column of bytes", direct); direct == 0 {
		return s.take(n)
	}
	for _, value := range s.huffman.sequence(s.side, 0, n) {
		column = append(column, byte(value))
	}
	return column
}

// column reads a column of numbers.
func (s *sources) column(n int) ([]int64, []gap) {
	gaps, partner := s.gaps(n), s.partner
	if partner != nil && len(partner.values) != n {
		partner = nil
	}
	colours := s.side.golomb(0)
	must(colours <= min(n, 32768), "a palette is not too large")
	var palette []int64
	if s.useIf(colours > 0, "palette"); colours > 0 {
		s.useIf(len(gaps) > 0, "palette and gaps")
		palette = s.series(colours, nil, nil).values
	}
	s.partner = s.series(n, gaps, partner)
	for i, rank := range s.partner.values {
		if colours > 0 {
			must(0 <= rank && rank < int64(colours), "a value is in its palette")
			s.partner.values[i] = palette[rank]
		}
	}
	return s.partner.values, gaps
}

func (s *sources) gaps(n int) (gaps []gap) {
	count := s.side.golomb(0)
	if must(count <= min(n, 16384), "there are not too many gaps"); count == 0 {
		return nil
	}
	distances, lengths, end := s.codes(count, 0), s.codes(count, 0), 0
	for i, distance := range distances {
		must(distance < uint64(n-end) && lengths[i] < uint64(n-end)-distance, "a gap lies within its column")
		g := gap{end + int(distance), int(lengths[i]) + 1}
		s.useIf(g.start == 0, "gap at the start")
		s.useIf(g.start == end && i > 0, "gaps side by side")
		gaps, end = append(gaps, g), g.start+g.length
	}
	return gaps
}

type model struct {
	predictor, row      int
	offset, first, lean int64
	weights             []int64
}

var (
	tapsUp   = []int{1, 1, 1, 0, 2, 1, 1, 2, 2, 2, 2, 3, 1, 1, 3, 3, 0}
	tapsLeft = []int{0, 1, -1, 2, 0, 2, -2, 1, -1, 2, -2, 0, 3, -3, 1, -1, 3}
)

func (s *sources) model() model {
	r := s.side
	m := model{predictor: r.flat(3), offset: r.signed(), first: r.signed()}
	if s.use("predictor", m.predictor); m.predictor != 2 {
		return m
	}
	m.lean = r.signed()
	taps := r.golomb(0)
	if must(taps <= 32, "there are at most 32 taps"); taps > 0 {
		m.row = r.golomb(0)
	}
	must(m.row == 0 || 8 <= m.row && m.row <= 65536 && taps <= 17, "a grid's row and taps are within bounds")
	for range taps {
		m.weights = append(m.weights, r.signed())
	}
	s.useIf(m.lean != 0, "lean")
	if m.row > 0 {
		s.use("taps of a grid", taps)
	} else {
		s.use("taps", taps)
	}
	return m
}

func round(x int64) int64 { return (x + 1<<15) >> 16 }

// sum returns the taps' sum for the place after some values.
func (m *model) sum(values []int64, before int64) (sum int64) {
	for k, weight := range m.weights {
		back := k + 2
		if m.row > 0 {
			back = tapsUp[k]*m.row + tapsLeft[k]
		}
		if back > len(values) {
			return 0
		}
		sum += weight * (values[len(values)-back] - before)
	}
	return sum
}

func (s *sources) series(n int, gaps []gap, partner *series) *series {
	m := s.model()
	must(partner != nil || m.lean == 0 && m.predictor != 1, "a series has the partner that it needs")
	inGap, count := make([]bool, n), n
	for _, g := range gaps {
		for i := range g.length {
			inGap[g.start+i], count = true, count-1
		}
	}
	errors, made, before := s.errors(count, m.row), new(series), m.first
	for i := range n {
		value, step := before, int64(0)
		if !inGap[i] {
			if step, errors = errors[0], errors[1:]; m.lean != 0 {
				step += round(m.lean * partner.steps[i])
			}
			switch value = step + m.offset; m.predictor {
			case 1:
				value += partner.values[i]
			case 2:
				value += before + round(m.sum(made.values, before))
			}
		}
		made.values, made.steps, before = append(made.values, value), append(made.steps, step), value
	}
	return made
}

func (s *sources) errors(n, row int) (errors []int64) {
	codes, coding := make([]uint64, n), s.side.flat(3)
	switch s.use("coding", coding); coding {
	case 0:
		codes = s.codes(n, row)
	case 1:
		for plane := range 1 + s.side.flat(8) {
			for i, b := range s.bytes(n) {
				codes[i] |= uint64(b) << (8 * plane)
			}
		}
	case 2:
		return s.favourites(n)
	}
	for _, code := range codes {
		errors = append(errors, unfold(code))
	}
	return errors
}

func (s *sources) favourites(n int) (errors []int64) {
	favourites := make([]int64, s.side.flat(256))
	for i := range favourites {
		favourites[i] = s.side.signed()
	}
	others := s.codes(s.side.flat(n+1), 0)
	for _, b := range s.bytes(n) {
		if int(b) < len(favourites) {
			errors = append(errors, favourites[b])
			continue
		}
		must(int(b) == len(favourites) && len(others) > 0, "a byte names a favourite or another error")
		s.use("other than a favourite", 0)
		errors, others = append(errors, unfold(others[0])), others[1:]
	}
	must(len(others) == 0, "the other errors are used up")
	return errors
}

// codes reads tokens and their raw bits.
func (s *sources) codes(n, row int) (codes []uint64) {
	var tokens []byte
	if s.side.bits(1) == 0 {
		tokens = s.bytes(n)
	} else {
		tokens = s.classes(n, row)
	}
	s.side.padding()
	last, left := 0, 0
	for _, token := range tokens {
		must(token <= 248, "a token is at most 248")
		code, width := uint64(token), 0
		if s.use("token by eights", int(token/8)); token == 248 {
			code, width = 0, 64
		} else if token >= 64 {
			width = int(token>>2) - 12
			code = uint64(4+token%4) << width
		}
		for i := range width {
			if left == 0 {
				last, left = s.side.bits(8), 8
			}
			code, last, left = code+uint64(last&1)<<i, last>>1, left-1
		}
		codes = append(codes, code)
	}
	return codes
}

func (s *sources) classes(n, row int) (tokens []byte) {
	s.use("classes, by whether there is a row", min(row, 1))
	var classes [64][]byte
	left := n
	for class := range classes {
		if count := s.side.golomb(0); count > 0 {
			left -= count
			must(left >= 0, "the classes' counts add up")
			classes[class] = s.bytes(count)
		}
	}
	size := func(i int) int {
		if tokens[i] >= 64 {
			return int(tokens[i]) - 44
		}
		h := max(width(int(tokens[i]))-3, 0)
		return 4*h + int(tokens[i])>>h
	}
	for i, r := 0, 0; i < n; i++ {
		if i > 0 {
			r += size(i-1) - r>>3
		}
		a := r
		if row > 0 && i > row {
			a = 2 * (size(i-row-1) + 2*size(i-row) + size(i-row+1))
		}
		class := &classes[min((r+a)>>5, 63)]
		must(len(*class) > 0, "a class does not run out")
		tokens, *class = append(tokens, (*class)[0]), (*class)[1:]
	}
	return tokens
}
