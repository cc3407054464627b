package pattern

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// Packed is a number that is ready to be written. It holds its cell, and then that cell's length.
// If the cell is not a plain decimal that fits, it holds the number itself, and a length of zero.
// So a column is turned into text in one pass, in which no number waits for the length of the one before.
type Packed [maxPacked + 1]byte

const maxPacked = 15

// Length returns the length of the cell that c begins with, or zero.
func (c *Packed) Length() int { return int(c[maxPacked]) }

// Is reports whether c, which p has packed, stands for a cell.
func (c *Packed) Is(p *Pattern, cell []byte) bool {
	if c.Length() == 0 {
		return p.writes(c.Number(), cell)
	}
	return bytes.Equal(c[:c.Length()], cell)
}

// Number returns the number, if the length is zero.
func (c *Packed) Number() int64 { return int64(binary.LittleEndian.Uint64(c[:])) }

// longPattern writes an integer or a decimal of up to maxPacked bytes, in two words. It works as a shortPattern does.
type longPattern struct {
	limit uint64 // numbers of a smaller size are long; zero if the pattern is not
	// whole picks the digits that make way for the point.
	whole, point [2]uint64
	// A bit in each of these stops the count of leading and of trailing zeros.
	leading, trailing [2]uint64
	pointless         int // the number of trailing zeros with which the point goes too
	optional, width   int
}

func (p *Pattern) lengthen() longPattern {
	prefix, suffix := p.ends()
	fraction, ok := p.fraction()
	decimals := max(len(fraction)-1, 0)
	digits := maxPacked - len("-") - min(decimals, 1)
	if !ok || len(prefix)+len(suffix) > 0 || p.count > digits || p.width+p.optional > maxPacked || p.optional > decimals {
		return longPattern{}
	}
	var whole, point, leading, trailing Packed
	l := longPattern{limit: tens[digits], pointless: -1, optional: p.optional, width: p.width}
	if decimals > 0 {
		l.pointless = decimals
		copy(whole[:len(whole)-decimals], "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF")
		point[maxPacked-decimals] = fraction[0] ^ '0'
	}
	leading[len(leading)-p.size], trailing[maxPacked-p.optional] = 1, 1
	l.whole, l.point = whole.words(), point.words()
	l.leading, l.trailing = leading.words(), trailing.words()
	return l
}

func (c *Packed) words() [2]uint64 { return [2]uint64{word(c[:]), word(c[8:])} }

// fronts turns so many leading zeros into spaces, of which the last is a minus if the first index is 1.
var fronts = func() (table [2][len(Packed{})][2]uint64) {
	var front Packed
	for zeros := 1; zeros < len(front); zeros++ {
		front[zeros-1] = '0' ^ '-'
		table[1][zeros] = front.words()
		front[zeros-1] = '0' ^ ' '
		table[0][zeros] = front.words()
	}
	return table
}()

// Pack fills cells from as many numbers.
func (p *Pattern) Pack(cells []Packed, numbers []int64) {
	// Where the vectors stop, the plain loop goes on for a while.
	const plainRun = 8
	for done := 0; done < len(numbers); {
		done += p.long.packMany(cells[done:len(numbers)], numbers[done:])
		end := min(done+plainRun, len(numbers))
		p.long.pack(cells[done:], numbers[done:end])
		done = end
	}
}

func (l *longPattern) pack(cells []Packed, numbers []int64) {
	cells = cells[:len(numbers)]
	for i, n := range numbers {
		size := abs(n)
		if size >= l.limit {
			cells[i] = Packed{}
			binary.LittleEndian.PutUint64(cells[i][:], uint64(n))
			continue
		}
		first, last := uint64(0), eightDigits(uint32(size%1e8))
		if size >= 1e8 {
			first = sixDigits(uint32(size / 1e8))
		}
		dropped := bits.LeadingZeros64(last|l.trailing[1]) / 8
		if dropped == 8 {
			dropped += bits.LeadingZeros64(first|l.trailing[0]) / 8
		}
		if dropped == l.pointless {
			dropped++
		}
		first = first&^l.whole[0] | first&l.whole[0]>>8 | last&l.whole[1]<<56 | l.point[0]
		last = last&^l.whole[1] | last&l.whole[1]>>8 | l.point[1]
		zeros := bits.TrailingZeros64(first|l.leading[0]) / 8
		zeros += bits.TrailingZeros64(last|l.leading[1]) / 8 & -(zeros >> 3)
		negative := int(uint64(n) >> 63)
		front := &fronts[negative][zeros&maxPacked]
		first, last = first^asciiZeros^front[0], last^asciiZeros^front[1]

		end := len(Packed{}) - dropped
		start := min(zeros-negative, end-l.width)
		if start >= 8 {
			first = last
		}
		shift := uint(8*start) & 63
		binary.LittleEndian.PutUint64(cells[i][:], first>>shift|last<<1<<(63-shift))
		binary.LittleEndian.PutUint64(cells[i][8:], last>>shift)
		cells[i][maxPacked] = byte(end - start)
	}
}
