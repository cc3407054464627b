package tables

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// split appends to ends the place after each field of the line that begins at a place in text.
// The last field takes the rest of the line. text ends with a newline, and has [piece.Slack].
func (d Dialect) split(ends []int32, text []byte, at int) []int32 {
	field, left := at, d.Fields-1
	var afterSpace uint64 = 0x80 // Spaces in front belong to the first field.
words:
	for {
		// Only a quote that opens the last field can carry it past a newline.
		if left == 0 && (!d.Quotes || text[field] != '"') {
			return append(ends, int32(at+bytes.IndexByte(text[at:], '\n')+1))
		}
		word := binary.LittleEndian.Uint64(text[at : at+8])
		var found uint64
		if left > 0 {
			found = equal(word, d.Separator)
		}
		if d.Separator == ' ' {
			found, afterSpace = found&^(found<<8|afterSpace), found>>56
		}
		if d.Quotes {
			found |= equal(word, '"')
		}
		for found |= equal(word, '\n'); found != 0; found &= found - 1 {
			next := at + bits.TrailingZeros64(found)/8 + 1
			switch b := text[next-1]; {
			case b == '\n':
				return append(ends, int32(next))
			case b == '"':
				at = next + d.quoted(text[next:], next-1 == field)
				continue words
			case left > 0:
				ends = append(ends, int32(next))
				field, left = next, left-1
			}
		}
		at += 8
	}
}

// quoted returns how many bytes after a quote are quoted, with the closing quote. It may be none:
// a quote can stand for inches, or close one that the span has cut. So only
// one that opens its field may take in newlines, and not many bytes of those.
func (d Dialect) quoted(text []byte, opensField bool) int {
	const longest = 8 << 10
	if !opensField && (text[0] == d.Separator || text[0] == '\r') {
		return 0
	}
	text = text[:min(len(text), longest)]
	for length := 0; ; length++ {
		quote := bytes.IndexByte(text[length:], '"')
		if quote < 0 || !opensField && bytes.IndexByte(text[length:length+quote], '\n') >= 0 {
			return length
		}
		// Two quotes together stand for one.
		length += quote + 1
		if length == len(text) || text[length] != '"' {
			return length
		}
	}
}
