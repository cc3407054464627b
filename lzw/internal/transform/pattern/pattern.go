// Package pattern turns the numbers of a text into integers, and back. Tables and slots share it.
//
// A pattern says how one column writes its numbers. With # for a digit's place, "##:##" writes 905 as
// "09:05", and "#.##" writes -1250 as "-12.50". So dates, times and decimals are all integers.
// A pattern for printed floats makes the integer of the float's bits, which are fewer than its digits need.
package pattern

import (
	"bytes"
	"strings"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
)

const (
	maxText   = 48 // bytes
	maxDigits = 18
	// maxCell is the most bytes that a pattern gives, with a sign and further digits.
	maxCell = maxText + 21
	// Room is the most bytes that Format may change: maxCell, rounded up to whole vectors.
	Room = (maxCell + 15) &^ 15
	// place stands for a digit in a pattern's text, so a cell with that byte has no pattern.
	place = 0
)

// Pattern says how a column writes its numbers. The sign and any further digits go before the first place.
type Pattern struct {
	text [maxText]byte
	size int
	// optional is how many of the last digits are left out if they are zeros.
	// When that is all of those after a point, the point goes too.
	optional int
	width    int // spaces in front make a cell at least this long
	// If isFloat, the text has one place, and the whole printed float stands there.
	isFloat bool
	float   floatFormat

	// These follow from the fields above.
	places [maxDigits]uint8
	count  int
	packer packer
}

// IsFloat reports whether the pattern is for printed floats.
func (p *Pattern) IsFloat() bool { return p.isFloat }

// Width returns the length to which spaces in front bring a cell, or zero.
func (p *Pattern) Width() int { return p.width }

// index finds the places, and reports whether the pattern is valid.
func (p *Pattern) index() bool {
	p.count = 0
	for at, b := range p.text[:p.size] {
		if b != place {
			continue
		}
		if p.count == maxDigits {
			return false
		}
		p.places[p.count] = uint8(at)
		p.count++
	}
	// The optional places stand together, and not at the start.
	if p.optional >= p.count || p.optional > p.lastRun() || p.width > maxText {
		return false
	}
	p.packer = p.newPacker()
	return !p.isFloat || p.count == 1 && p.size <= maxFloatText
}

// lastRun returns how many places stand together at the end.
func (p *Pattern) lastRun() int {
	run := 1
	for run < p.count && p.places[p.count-run-1]+1 == p.places[p.count-run] {
		run++
	}
	return run
}

// ends returns the text before the first place, and that after the last.
func (p *Pattern) ends() (prefix, suffix []byte) {
	return p.text[:p.places[0]], p.text[p.places[p.count-1]+1 : p.size]
}

// common are the bytes of a pattern that have short codes.
const common = "\x00\v.\n"

// floatMark is the size by which a description says that it is of a float. No text is so long.
const floatMark = maxText + 1

// Write writes the pattern's description.
func (p *Pattern) Write(out *bitio.Writer) {
	if p.isFloat {
		out.Golomb(floatMark-1, 2)
		p.float.write(out)
	}
	out.Golomb(p.size-1, 2)
	for _, b := range p.text[:p.size] {
		code := strings.IndexByte(common, b)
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

// Read reads a description, and reports whether it is valid.
func (p *Pattern) Read(in *bitio.Reader) bool {
	p.size = 1 + in.Golomb(2)
	p.isFloat = p.size == floatMark
	if p.isFloat {
		p.float.read(in)
		p.size = 1 + in.Golomb(2)
	}
	if p.size > maxText {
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

// Parse returns the number that Format would turn into the cell, if there is one.
func (p *Pattern) Parse(cell []byte) (n int64, ok bool) {
	prefix, suffix := p.ends()
	body := cell
	for p.width > 0 && len(body) > 0 && body[0] == ' ' {
		body = body[1:]
	}
	if len(body) <= len(prefix)+len(suffix) || len(cell) > maxCell {
		return 0, false
	}
	body = body[len(prefix) : len(body)-len(suffix)]
	if p.isFloat {
		n, ok = p.float.parse(body)
	} else {
		n, ok = p.parseDigits(body)
	}
	var formatted [Room]byte
	return n, ok && bytes.Equal(formatted[:p.Format(&formatted, n)], cell)
}

// parseDigits reads loosely, so the caller must check that the number gives the cell.
func (p *Pattern) parseDigits(body []byte) (n int64, ok bool) {
	digits, run := 0, 0 // in all, and since the last byte that is none
	for _, b := range body {
		if isDigit(b) {
			n = n*10 + int64(b-'0')
			digits, run = digits+1, run+1
		} else {
			run = 0
		}
	}
	if p.optional > 0 {
		if run == digits {
			run = 0 // There is no point.
		}
		for range p.lastRun() - run {
			n, digits = n*10, digits+1
		}
	}
	if body[0] == '-' {
		n = -n
	}
	return n, digits <= maxDigits
}

func isDigit(b byte) bool { return b-'0' <= 9 }

func abs(n int64) uint64 { return uint64(max(n, -n)) }
