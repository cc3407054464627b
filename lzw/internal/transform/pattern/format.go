package pattern

import (
	"encoding/binary"
	"slices"
)

// Format writes a number's cell at the start of to, and returns its length. It may change all of to.
func (p *Pattern) Format(to *[Room]byte, n int64) int {
	if abs(n) >= p.packer.limit {
		return p.formatAny(to, n)
	}
	var cell [1]Packed
	p.packer.pack(cell[:], []int64{n})
	return p.packer.frame(to, &cell[0])
}

// FormatAll writes cells from a place in room on, and may change Room bytes after the room.
// It returns their end, which is past the room if they do not fit.
func (p *Pattern) FormatAll(room []byte, at int, numbers []int64) int {
	var cells [64]Packed
	for batch := range slices.Chunk(numbers, len(cells)) {
		p.packer.packAll(cells[:], batch)
		length := 0
		for i := 0; i < len(batch) && at <= len(room); i++ {
			switch to := (*[Room]byte)(room[at : at+Room]); {
			case cells[i].Length() > 0:
				length = p.packer.frame(to, &cells[i])
			case i > 0 && batch[i] == batch[i-1]:
				copy(to[:], room[at-length:at])
			default:
				length = p.Format(to, batch[i])
			}
			at += length
		}
	}
	return at
}

// formatAny is Format for any pattern and any number.
func (p *Pattern) formatAny(to *[Room]byte, n int64) int {
	prefix, suffix := p.ends()
	cell := to[:copy(to[:], prefix)]
	if p.isFloat {
		cell = p.float.print(cell, n)
	} else {
		cell = p.appendDigits(cell, n)
	}
	cell = append(cell, suffix...)
	for len(cell) < p.width {
		cell = slices.Insert(cell, 0, ' ')
	}
	return len(cell)
}

// appendDigits appends what a number makes of the pattern, from its first place to its last.
func (p *Pattern) appendDigits(cell []byte, n int64) []byte {
	if n < 0 {
		cell = append(cell, '-')
	}
	var all [wordDigits]byte
	spell(&all, abs(n))
	placed := len(all) - p.count
	cell = append(cell, all[min(len(all)-digitCount(abs(n)), placed):placed]...)
	first, end := int(p.places[0]), int(p.places[p.count-1])+1
	origin := len(cell) - first
	cell = append(cell, p.text[first:end]...)
	for i, digit := range all[placed:] {
		cell[origin+int(p.places[i])] = digit
	}
	zeros := 0
	for zeros < p.optional && all[len(all)-1-zeros] == '0' {
		zeros++
	}
	if zeros > 0 && p.text[end-zeros-1] != place {
		zeros++ // The point goes too.
	}
	return cell[:len(cell)-zeros]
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
