package tables

import (
	"bytes"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
)

const (
	maxPattern = 48 // bytes
	maxDigits  = 18
	// maxCell is the most bytes that a pattern gives, with a sign and further digits.
	maxCell = maxPattern + 21
	// slot stands for a digit in a pattern's text. No table has that byte.
	slot = 0
)

// Pattern says how a column writes its numbers. With # for a slot, "##:##▪" writes
// 905 as "09:05▪", and "#.##▪" writes -1250 as "-12.50▪". So dates, times and
// decimals are all integers. The sign and any further digits go before the first slot.
type Pattern struct {
	text [maxPattern]byte // with the end of the cell
	size int
	// optional is how many of the last digits are left out if they are zeros.
	// When that is all of those after a point, the point goes too.
	optional int
	width    int // spaces in front make a cell at least this long

	// These follow from the text.
	slots [maxDigits]uint8
	count int
	limit uint64 // the least number that has more digits than slots
	short shortPattern
}

// index finds the slots, and reports whether the pattern is valid.
func (p *Pattern) index() bool {
	p.count, p.limit = 0, 1
	for at, b := range p.text[:p.size] {
		if b != slot {
			continue
		}
		if p.count == maxDigits {
			return false
		}
		p.slots[p.count], p.count, p.limit = uint8(at), p.count+1, 10*p.limit
	}
	// The optional slots stand together, and not at the start.
	if p.optional >= p.count || p.optional > p.lastRun() || p.width > maxPattern {
		return false
	}
	p.short = p.shorten()
	return true
}

// common are the bytes of a pattern that have short codes.
const common = "\x00\v.\n"

func (p *Pattern) write(out *bitio.Writer) {
	out.Golomb(p.size-1, 2)
	for _, b := range p.text[:p.size] {
		code := bytes.IndexByte([]byte(common), b)
		if code >= 0 {
			out.Unary(code, len(common))
		} else {
			out.Unary(len(common), len(common))
			out.Bits(int(b), 8)
		}
	}
	out.Golomb(p.optional, 0)
	out.Golomb(p.width, 0)
}

func (p *Pattern) read(in *bitio.Reader) bool {
	if p.size = 1 + in.Golomb(2); p.size > maxPattern {
		return false
	}
	for i := range p.size {
		if code := in.Unary(len(common)); code < len(common) {
			p.text[i] = common[code]
		} else {
			p.text[i] = byte(in.Bits(8))
		}
	}
	p.optional, p.width = in.Golomb(0), in.Golomb(0)
	return p.index()
}

// format writes a number's cell at the start of to, and returns its length. It may change all of to.
func (p *Pattern) format(to *[cellRoom]byte, n int64) int {
	if p.short.holds(n) {
		return p.short.format(to, n)
	}
	// The cell is built in the middle of a buffer, and grows to the left.
	const middle = maxPattern + 24
	var buffer [middle + cellRoom]byte
	text := (*[maxPattern]byte)(buffer[middle:])
	*text = p.text
	// The digits come three at a time, which shortens the chain of divisions.
	var digits [maxDigits + 3]byte
	rest := uint64(max(n, -n))
	for i, left := 0, rest; i < p.count; i, left = i+3, left/1000 {
		three := threeDigits[left%1000]
		digits[i], digits[i+1], digits[i+2] = byte(three>>16), byte(three>>8), byte(three)
	}
	for i, slot := range p.slots[:p.count] {
		text[slot] = '0' + digits[p.count-1-i]
	}
	zeros := 0
	for zeros < p.optional && digits[zeros] == 0 {
		zeros++
	}
	if rest < p.limit {
		rest = 0
	} else {
		rest /= p.limit
	}
	start, end := middle, middle+p.size
	if zeros > 0 {
		from, after := middle+int(p.slots[p.count-zeros]), middle+int(p.slots[p.count-1])+1
		if p.text[from-middle-1] != slot {
			from--
		}
		end = from + copy(buffer[from:], buffer[after:end])
	}
	if rest > 0 || n < 0 {
		prefix := int(p.slots[0])
		for start += prefix; rest > 0; rest /= 10 {
			start--
			buffer[start] = '0' + byte(rest%10)
		}
		if n < 0 {
			start--
			buffer[start] = '-'
		}
		if start -= prefix; prefix > 0 {
			copy(buffer[start:], p.text[:prefix])
		}
	}
	for end-start < p.width {
		start--
		buffer[start] = ' '
	}
	*to = [cellRoom]byte(buffer[start:])
	return end - start
}

// formatAll writes cells from a place in room on, and may change cellRoom bytes after the room.
// It returns their end, which is past the room if they do not fit.
func (p *Pattern) formatAll(batch *shortBatch, room []byte, at int, numbers []int64) int {
	for i := 0; i < len(numbers) && at <= len(room); {
		n := numbers[i]
		if p.short.holds(n) {
			taken, end := p.short.formatSome(batch, room, at, numbers[i:])
			i, at = i+taken, end
			continue
		}
		cell := room[at : at+p.format((*[cellRoom]byte)(room[at:at+cellRoom]), n)]
		for i, at = i+1, at+len(cell); i < len(numbers) && numbers[i] == n && at <= len(room); i++ {
			at += copy(room[at:at+cellRoom], cell)
		}
	}
	return at
}

// cellRoom is maxCell, rounded up to whole vectors.
const cellRoom = (maxCell + 15) &^ 15

// parse returns the number that format would turn into the cell, if there is one.
func (p *Pattern) parse(cell []byte) (n int64, ok bool) {
	prefix, suffix := int(p.slots[0]), p.size-1-int(p.slots[p.count-1])
	body := cell
	for p.width > 0 && len(body) > 0 && body[0] == ' ' {
		body = body[1:]
	}
	if len(body) <= prefix+suffix || len(cell) > maxCell {
		return 0, false
	}
	// This reads loosely, and leaves it to format to check.
	body = body[prefix : len(body)-suffix]
	digits, run := 0, 0 // in all, and since the last byte that is none
	for _, b := range body {
		if run++; b-'0' <= 9 {
			n, digits = n*10+int64(b-'0'), digits+1
		} else {
			run = 0
		}
	}
	if p.optional > 0 {
		if run == digits {
			run = 0 // There is no point.
		}
		for ; run < p.lastRun(); run++ {
			n, digits = n*10, digits+1
		}
	}
	if body[0] == '-' {
		n = -n
	}
	var formatted [cellRoom]byte
	return n, digits <= maxDigits && bytes.Equal(formatted[:p.format(&formatted, n)], cell)
}

// lastRun returns how many slots stand together at the end.
func (p *Pattern) lastRun() int {
	run := 1
	for run < p.count && p.slots[p.count-run-1]+1 == p.slots[p.count-run] {
		run++
	}
	return run
}
