package pattern

import (
	"encoding/binary"
	"slices"
)

// Format writes a number's cell at the start of to, and returns its length. It may change all of to.
func (p *Pattern) Format(to *[Room]byte, n int64) int {
	switch {
	case p.short.holds(n):
		return p.short.format(to, n)
	case p.isFloat:
		return p.formatFloat(to, n)
	}
	return p.formatAny(to, n)
}

// FormatAll writes cells from a place in room on, and may change Room bytes after the room.
// It returns their end, which is past the room if they do not fit.
func (p *Pattern) FormatAll(batch *Batch, room []byte, at int, numbers []int64) int {
	for i := 0; i < len(numbers) && at <= len(room); {
		n := numbers[i]
		if p.short.holds(n) {
			taken, end := p.short.formatSome(batch, room, at, numbers[i:])
			i, at = i+taken, end
			continue
		}
		cell := room[at : at+p.Format((*[Room]byte)(room[at:at+Room]), n)]
		for i, at = i+1, at+len(cell); i < len(numbers) && numbers[i] == n && at <= len(room); i++ {
			at += copy(room[at:at+Room], cell)
		}
	}
	return at
}

// formatAny is Format for any pattern of digits, and any number.
func (p *Pattern) formatAny(to *[Room]byte, n int64) int {
	// The cell is built in the middle of a buffer, and grows to the left.
	const middle = maxText + 24
	var buffer [middle + Room]byte
	text := (*[maxText]byte)(buffer[middle:])
	*text = p.text
	var all [wordDigits]byte
	spell(&all, abs(n))
	digits := all[len(all)-p.count:]
	for i, digit := range digits {
		text[p.places[i]] = digit
	}
	zeros := 0
	for zeros < p.optional && digits[p.count-1-zeros] == '0' {
		zeros++
	}
	start, end := middle, middle+p.size
	if zeros > 0 {
		from, after := middle+int(p.places[p.count-zeros]), middle+int(p.places[p.count-1])+1
		if p.text[from-middle-1] != place {
			from--
		}
		end = from + copy(buffer[from:], buffer[after:end])
	}
	if abs(n) >= p.limit || n < 0 {
		prefix, _ := p.ends()
		further := withoutLeadingZeros(all[:len(all)-p.count])
		start += len(prefix) - len(further)
		copy(buffer[start:], further)
		if n < 0 {
			start--
			buffer[start] = '-'
		}
		start -= len(prefix)
		copy(buffer[start:], prefix)
	}
	for end-start < p.width {
		start--
		buffer[start] = ' '
	}
	*to = [Room]byte(buffer[start:])
	return end - start
}

func (p *Pattern) formatFloat(to *[Room]byte, n int64) int {
	prefix, suffix := p.ends()
	cell := append(to[:0], prefix...)
	cell = p.float.print(cell, n)
	cell = append(cell, suffix...)
	for len(cell) < p.width {
		cell = slices.Insert(cell, 0, ' ')
	}
	return len(cell)
}

// wordDigits is enough for any uint64, in three words.
const wordDigits = 24

// asciiZeros is a word of eight '0'.
const asciiZeros = 0x3030303030303030

// spell writes a number's decimal digits, with zeros in front.
func spell(to *[wordDigits]byte, n uint64) {
	binary.LittleEndian.PutUint64(to[:], eightDigits(uint32(n/1e16))|asciiZeros)
	binary.LittleEndian.PutUint64(to[8:], eightDigits(uint32(n/1e8%1e8))|asciiZeros)
	binary.LittleEndian.PutUint64(to[16:], eightDigits(uint32(n%1e8))|asciiZeros)
}

// eightDigits returns the decimal digits of a number below 10^8, the last in the highest byte.
func eightDigits(n uint32) uint64 { return uint64(threeDigits[n/1e6&1023]>>8) | sixDigits(n%1e6) }

// sixDigits is eightDigits for a number below 10^6.
func sixDigits(n uint32) uint64 {
	return uint64(threeDigits[n/1000&1023])<<16 | uint64(threeDigits[n%1000&1023])<<40
}

var threeDigits = func() (table [1024]uint32) {
	for n := range uint32(1000) {
		table[n] = n/100 | n/10%10<<8 | n%10<<16
	}
	return table
}()

func withoutLeadingZeros(digits []byte) []byte {
	for len(digits) > 0 && digits[0] == '0' {
		digits = digits[1:]
	}
	return digits
}
