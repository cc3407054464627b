package column

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
)

// predictor says what a value is expected to be near.
type predictor int

const (
	constant predictor = iota // the model's offset
	beside                    // the value in the column before, plus the offset
	previous                  // the value before, plus the offset and the weighted terms
	predictors
)

const (
	maxTaps = 32
	// A weight is a fixed-point number with weightShift bits after the point.
	weightShift = 16
	half        = 1 << (weightShift - 1)
)

// model predicts the values of a column. All its arithmetic wraps around in 64 bits.
type model struct {
	predictor predictor
	offset    int64
	first     int64 // stands before the first value

	// The rest is for the predictor previous. Each tap is an earlier value, and its
	// weight applies to how far that is from the value before.
	taps    int
	weights [maxTaps]int64
	row     int   // the length of a row, if the values are a grid; otherwise 0
	lean    int64 // the weight of the error in the column before
}

// gridTaps gives a grid's taps as rows up and values to the left, nearest first.
var gridTaps = [...]struct{ up, left int }{
	{1, 0}, {1, 1}, {1, -1}, {0, 2}, {2, 0}, {1, 2}, {1, -2}, {2, 1}, {2, -1}, {2, 2}, {2, -2}, {3, 0},
	{1, 3}, {1, -3}, {3, 1}, {3, -1}, {0, 3},
}

// minRow keeps the taps in the rows above well behind those in the value's own row.
const minRow = 8

// distance returns how far back a tap is.
func (m *model) distance(tap int) int {
	if m.row == 0 {
		return tap + 2
	}
	return gridTaps[tap].up*m.row + gridTaps[tap].left
}

// reach returns the first place from which all the taps lie in the column.
// The values before it are predicted without them.
func (m *model) reach() int {
	reach := 1
	for tap := range m.taps {
		reach = max(reach, m.distance(tap))
	}
	return reach
}

// needsPartner reports whether the model looks at the column before.
func (m *model) needsPartner() bool { return m.predictor == beside || m.lean != 0 }

// subtract fills errors with those of the values from a place on. It leaves out the lean.
func (m *model) subtract(errors, values []int64, partner series, from int) {
	to := from + len(errors)
	switch m.predictor {
	case constant:
		for i, value := range values[from:to] {
			errors[i] = value - m.offset
		}
		return
	case beside:
		for i, value := range values[from:to] {
			errors[i] = value - partner.values[from+i] - m.offset
		}
		return
	}
	var room [maxTaps + 1]term
	terms, reach := m.terms(&room, 1), m.reach()
	narrow := m.taps > 0 && m.hasNarrowWeights() && reach < len(errors) && areNarrow(values[max(from-reach, 0):to])
	last, offset := m.before(values, from), m.offset
	for ; from < to; from += batchSize {
		batch := errors[:min(batchSize, len(errors))]
		errors = errors[len(batch):]
		clear(batch)
		if start := max(from, reach); m.taps > 0 && start < from+len(batch) {
			addTerms(batch[start-from:], values, start, terms, narrow)
		}
		for i, value := range values[from:][:len(batch)] {
			batch[i], last = value-last-offset-(batch[i]+half)>>weightShift, value
		}
	}
}

// batchSize is how many values take all their steps together, while they are in the cache.
const batchSize = 512

// leanOn adds sign, 1 or -1, times the lean's terms to the errors from a place on.
func (m *model) leanOn(errors []int64, partner series, from int, sign int64) {
	if m.lean == 0 {
		return
	}
	lean := m.lean
	for i, other := range partner.errors[from:][:len(errors)] {
		errors[i] += sign * ((lean*other + half) >> weightShift)
	}
}

// before returns the value before a place.
func (m *model) before(values []int64, at int) int64 {
	if at == 0 {
		return m.first
	}
	return values[at-1]
}

func (m *model) write(out *bitio.Writer) {
	out.Flat(int(m.predictor), int(predictors))
	writeSigned(out, m.offset)
	writeSigned(out, m.first)
	if m.predictor != previous {
		return
	}
	writeSigned(out, m.lean)
	out.Golomb(m.taps, 0)
	if m.taps > 0 {
		out.Golomb(m.row, 0)
	}
	for _, weight := range m.weights[:m.taps] {
		writeSigned(out, weight)
	}
}

// read reports whether the model is a valid one.
func (m *model) read(in *bitio.Reader) bool {
	*m = model{predictor: predictor(in.Flat(int(predictors))), offset: readSigned(in), first: readSigned(in)}
	if m.predictor != previous {
		return true
	}
	m.lean, m.taps = readSigned(in), in.Golomb(0)
	if m.taps > 0 {
		m.row = in.Golomb(0)
	}
	if m.taps > maxTaps || m.row > 0 && (m.taps > len(gridTaps) || m.row < minRow || m.row > MaxRow) {
		return false
	}
	for tap := range m.taps {
		m.weights[tap] = readSigned(in)
	}
	return true
}

// zigzag gives numbers near zero, of either sign, small codes: 0, -1, 1, -2 become 0, 1, 2, 3.
func zigzag(n int64) uint64   { return uint64(n<<1 ^ n>>63) }
func unzigzag(z uint64) int64 { return int64(z>>1) ^ -int64(z&1) }

// writeSigned writes the length of a number's zigzag code, and then the code.
func writeSigned(out *bitio.Writer, n int64) {
	z := zigzag(n)
	length := bits.Len64(z)
	out.Bits(min(length, 1), 1)
	if length > 0 {
		out.Bits(length-1, 6)
	}
	for ; length > 0; length -= 16 {
		out.Bits(int(uint16(z>>max(length-16, 0)))&(1<<min(length, 16)-1), min(length, 16))
	}
}

func readSigned(in *bitio.Reader) int64 {
	if in.Bits(1) == 0 {
		return 0
	}
	var z uint64
	for length := 1 + in.Bits(6); length > 0; length -= 16 {
		z = z<<min(length, 16) | uint64(in.Bits(min(length, 16)))
	}
	return unzigzag(z)
}
