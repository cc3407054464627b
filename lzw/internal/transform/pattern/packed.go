package pattern

import (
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

// Number returns the number, if the length is zero.
func (c *Packed) Number() int64 { return int64(binary.LittleEndian.Uint64(c[:])) }

// packer writes the commonest cells with hardly a branch: an integer or a decimal of up to maxPacked bytes,
// with up to a word of text on either side. It spells the number at the end of two words, a digit to a byte,
// moves the whole part down to let the point in, counts the zeros at both ends, and shifts the cell to the start.
type packer struct {
	limit          uint64 // the least size that it does not take; zero if the pattern is of another sort
	prefix, suffix uint64
	before, after  int // the lengths of those
	// whole picks the digits that make way for the point.
	whole, point [2]uint64
	// A bit in each of these stops the count of leading and of trailing zeros.
	leading, trailing [2]uint64
	pointless         int // the number of trailing zeros with which the point goes too
	optional, width   int
}

func (p *Pattern) newPacker() packer {
	prefix, suffix := p.ends()
	fraction, isDecimal := p.fraction()
	decimals := max(len(fraction)-1, 0)
	digits := maxPacked - len("-") - min(decimals, 1)
	width := max(p.width-len(suffix), 0)
	fits := p.count <= digits && width+p.optional <= maxPacked && max(len(prefix), len(suffix)) <= 8
	if p.isFloat || !isDecimal || !fits || p.optional > decimals || width > 0 && len(prefix) > 0 {
		return packer{}
	}
	var whole, point, leading, trailing Packed
	k := packer{limit: tens[digits], pointless: -1, optional: p.optional, width: width}
	k.prefix, k.before = word(prefix), len(prefix)
	k.suffix, k.after = word(suffix), len(suffix)
	if decimals > 0 {
		k.pointless = decimals
		copy(whole[:len(whole)-decimals], "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF")
		point[maxPacked-decimals] = fraction[0] ^ '0'
	}
	leading[len(leading)-(p.size-k.before-k.after)], trailing[maxPacked-p.optional] = 1, 1
	k.whole, k.point = whole.words(), point.words()
	k.leading, k.trailing = leading.words(), trailing.words()
	return k
}

func (c *Packed) words() [2]uint64 { return [2]uint64{word(c[:]), word(c[8:])} }

// word returns the first eight bytes of a text, from the word's lowest.
func word(text []byte) uint64 {
	var padded [8]byte
	copy(padded[:], text)
	return binary.LittleEndian.Uint64(padded[:])
}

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
	if p.packer.before+p.packer.after > 0 {
		new(packer).packAll(cells, numbers) // A packed cell has no room for those.
	} else {
		p.packer.packAll(cells, numbers)
	}
}

// frame writes a packed cell between the prefix and the suffix, and returns the length of all three.
func (k *packer) frame(to *[Room]byte, cell *Packed) int {
	end := k.before&15 + cell.Length()&15
	binary.LittleEndian.PutUint64(to[:], k.prefix)
	*(*Packed)(to[k.before&15:]) = *cell
	binary.LittleEndian.PutUint64(to[end:], k.suffix)
	return end + k.after
}

// packAll packs numbers without the prefix and the suffix.
func (k *packer) packAll(cells []Packed, numbers []int64) {
	// Where the vectors stop, the plain loop goes on for a while.
	const plainRun = 8
	for done := 0; done < len(numbers); {
		done += k.packMany(cells[done:len(numbers)], numbers[done:])
		end := min(done+plainRun, len(numbers))
		k.pack(cells[done:], numbers[done:end])
		done = end
	}
}

func (k *packer) pack(cells []Packed, numbers []int64) {
	cells = cells[:len(numbers)]
	for i, n := range numbers {
		size := abs(n)
		if size >= k.limit {
			cells[i] = Packed{}
			binary.LittleEndian.PutUint64(cells[i][:], uint64(n))
			continue
		}
		first, last := uint64(0), eightDigits(uint32(size%1e8))
		if size >= 1e8 {
			first = sixDigits(uint32(size / 1e8))
		}
		dropped := bits.LeadingZeros64(last|k.trailing[1]) / 8
		if dropped == 8 {
			dropped += bits.LeadingZeros64(first|k.trailing[0]) / 8
		}
		if dropped == k.pointless {
			dropped++
		}
		first = first&^k.whole[0] | first&k.whole[0]>>8 | last&k.whole[1]<<56 | k.point[0]
		last = last&^k.whole[1] | last&k.whole[1]>>8 | k.point[1]
		zeros := bits.TrailingZeros64(first|k.leading[0]) / 8
		zeros += bits.TrailingZeros64(last|k.leading[1]) / 8 & -(zeros >> 3)
		negative := int(uint64(n) >> 63)
		front := &fronts[negative][zeros&maxPacked]
		first, last = first^asciiZeros^front[0], last^asciiZeros^front[1]

		end := len(Packed{}) - dropped
		start := min(zeros-negative, end-k.width)
		if start >= 8 {
			first = last
		}
		shift := uint(8*start) & 63
		binary.LittleEndian.PutUint64(cells[i][:], first>>shift|last<<1<<(63-shift))
		binary.LittleEndian.PutUint64(cells[i][8:], last>>shift)
		cells[i][maxPacked] = byte(end - start)
	}
}
