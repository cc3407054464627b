package slots

import (
	"encoding/binary"
	"math/bits"
)

const (
	// maxKeys is the most keys in a span. Values with further ones stay in the skeleton.
	maxKeys = 1024
	// maxOrdinal is how many values after one label have keys of their own. The rest are a list, and share one.
	maxOrdinal = 16
	// maxLabel is how many of a label's last bytes count.
	maxLabel = 24
	// maxValue is the most bytes in a value.
	maxValue = 40
	// multiplier spreads a hash.
	multiplier = 0x9E3779B185EBCA87
)

// value is a number, date or time in a span.
type value struct {
	start int32
	next  int32 // the key's next value, or -1
	size  uint8
	name  byte // of the column that it has been lifted to, or else marker
}

// cell returns a value's text, with as many of the spaces before it as fit in a width.
func (v *value) cell(span []byte, width int) []byte {
	start, end := int(v.start), int(v.start)+int(v.size)
	for start > max(end-width, 0) && span[start-1] == ' ' {
		start--
	}
	return span[start:end]
}

// key stands for what the text before some values has in common.
type key struct {
	hash               uint32
	first, last, count int32 // of its values
	size               int32 // of those, together
}

// scanner finds the values of a span, and their keys.
type scanner struct {
	values []value
	keys   []key               // in the order of their first values
	table  [4 * maxKeys]uint16 // 1 + the place in keys, by the hash
}

// context is what a value's key is made of.
type context struct {
	line    uint16 // the line's first two letters, which may name a kind of record
	label   uint64 // the hash of the last word
	ordinal uint64 // how many values have come since that, or since an opening bracket
}

func (s *scanner) scan(span []byte) {
	s.values, s.keys = s.values[:0], s.keys[:0]
	clear(s.table[:])
	var c context
	for end := 0; ; {
		start := c.nextDigit(span, end)
		if start >= len(span) {
			return
		}
		before := end
		var shape shape
		end, shape = valueEnd(span, start)
		if start > before && span[start-1] == '-' {
			start--
		}
		c.read(span[before:start])
		// Digits between letters are part of a name, or hexadecimal.
		if start > 0 && end < len(span) && isLetter(span[start-1]) && isLetter(span[end]) || end-start > maxValue {
			continue
		}
		hash := (c.label + c.ordinal<<8 + uint64(c.line)<<16 + uint64(shape)) * multiplier
		c.ordinal = min(c.ordinal+1, maxOrdinal)
		s.add(uint32(hash>>32), value{start: int32(start), next: -1, size: uint8(end - start), name: marker})
	}
}

// add adds a value to the key of a hash.
func (s *scanner) add(hash uint32, v value) {
	at, index := hash%uint32(len(s.table)), int32(len(s.values))
	for s.table[at] != 0 && s.keys[s.table[at]-1].hash != hash {
		at = (at + 1) % uint32(len(s.table))
	}
	s.values = append(s.values, v)
	if s.table[at] != 0 {
		k := &s.keys[s.table[at]-1]
		s.values[k.last].next, k.last = index, index
		k.count++
		k.size += int32(v.size)
	} else if len(s.keys) < maxKeys {
		s.keys = append(s.keys, key{hash: hash, first: index, last: index, count: 1, size: int32(v.size)})
		s.table[at] = uint16(len(s.keys))
	}
}

// nextDigit returns the place of the first digit from a place on, or one past the span's end.
// A line that is not indented begins a record, and so a new context.
func (c *context) nextDigit(span []byte, at int) int {
	for at < len(span) {
		word := binary.LittleEndian.Uint64(span[at : at+8])
		found := digitsIn(word) | firstEqual(word, '\n')
		if found == 0 {
			at += 8
			continue
		}
		at += bits.TrailingZeros64(found) / 8
		if at+2 >= len(span) {
			return len(span)
		}
		if span[at] != '\n' {
			return at
		}
		at++
		if span[at] > ' ' {
			*c = context{}
			if isLetter(span[at]) && isLetter(span[at+1]) {
				c.line = binary.LittleEndian.Uint16(span[at:])
			}
		}
	}
	return len(span)
}

// read takes in the text between two values, from its end.
func (c *context) read(text []byte) {
	end := len(text)
	for ; end > 0 && !isLetter(text[end-1]); end-- {
		switch text[end-1] {
		case '(', '[', '{':
			c.ordinal = 0
		case '\n':
			if end == len(text) || text[end] > ' ' {
				return
			}
		}
	}
	if end == 0 {
		return
	}
	c.label, c.ordinal = 0, 0
	for at := end - 1; at >= max(end-maxLabel, 0) && isLetter(text[at]); at-- {
		c.label = bits.RotateLeft64(c.label, 7) ^ uint64(text[at])
	}
	c.label *= multiplier
}

// shape is the form of a value. Values of different shapes never fit one pattern.
type shape uint8

const (
	number shape = iota
	dotted       // an address or a version
	date         // or a time
)

// valueEnd returns the end and the shape of the value whose first digit is at a place.
func valueEnd(span []byte, at int) (end int, _ shape) {
	end = digitsEnd(span, at)
	if end+1 >= len(span) || !isDigit(span[end+1]) {
		return exponentEnd(span, end), number
	}
	if span[end] == '.' {
		end = digitsEnd(span, end+1)
		if !follows(span, end, '.') {
			return exponentEnd(span, end), number
		}
		for follows(span, end, '.') {
			end = digitsEnd(span, end+1)
		}
		return end, dotted
	}
	if span[end] == ' ' || span[end] == 'T' || !continuesDate(span, end) {
		return end, number
	}
	for continuesDate(span, end) {
		end += len(":00")
	}
	if follows(span, end, '.') || follows(span, end, ',') && digitsEnd(span, end+1) == end+len(",000") {
		end = digitsEnd(span, end+1)
	}
	return end, date
}

// continuesDate reports whether a separator and just two digits stand at a place.
func continuesDate(span []byte, at int) bool {
	if at+3 >= len(span) {
		return false
	}
	b := span[at]
	separates := b == '-' || b == ':' || b == '/' || (b == 'T' || b == ' ') && span[at+3] == ':'
	return separates && digitsEnd(span, at+1) == at+3
}

// exponentEnd returns the end of the exponent that stands at a place, or else that place.
func exponentEnd(span []byte, at int) int {
	if at < len(span) && span[at]|0x20 == 'e' && (follows(span, at+1, '-') || follows(span, at+1, '+')) {
		return digitsEnd(span, at+2)
	}
	return at
}

// follows reports whether a byte stands at a place, with a digit after it.
func follows(span []byte, at int, b byte) bool {
	return at+1 < len(span) && span[at] == b && isDigit(span[at+1])
}

// digitsEnd returns the end of the digits that begin at a place.
func digitsEnd(span []byte, at int) int {
	for ; at < len(span); at += 8 {
		if others := digitsIn(binary.LittleEndian.Uint64(span[at:at+8])) ^ 0x80*ones; others != 0 {
			return min(at+bits.TrailingZeros64(others)/8, len(span))
		}
	}
	return len(span)
}

const ones = 0x0101010101010101

// firstEqual returns a word whose lowest set bit is in the first byte of a word that is b.
func firstEqual(word uint64, b byte) uint64 {
	differ := word ^ uint64(b)*ones
	return (differ - ones) &^ differ & (0x80 * ones)
}

// digitsIn returns a word with the top bit set in those bytes of a word that are digits.
func digitsIn(word uint64) uint64 {
	word ^= '0' * ones
	return ^(word&(0x7F*ones) + (0x80-10)*ones | word) & (0x80 * ones)
}

func isLetter(b byte) bool { return (b|0x20)-'a' <= 'z'-'a' || b == '_' || b >= 0x80 }

func isDigit(b byte) bool { return b-'0' <= 9 }
