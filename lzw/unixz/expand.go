package unixz

import (
	"encoding/binary"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

const (
	chunkSize = 8 // phrases are written in chunks of this size, even past their end
	// The buffer for the output grows within these bounds. The longest phrase fits in the largest.
	smallOutput, largeOutput = 16 << 10, 128 << 10
)

var errUnknownCode = fault.Corrupt("a .Z code is not in the dictionary")

// entry is a phrase of the dictionary. It holds its last chunk, and names the entry that has all the whole
// chunks before that. So a phrase is written backwards, and as a rule with one store.
type entry struct {
	last   uint64 // from 1 to chunkSize bytes, the first in the low bits
	before uint16
	length uint16
	first  byte
}

// expander turns codes into phrases.
type expander struct {
	header   header
	entries  []entry
	previous int // the last code, or -1 after a CLEAR
	output   []byte
}

// reset starts on a new stream.
func (x *expander) reset(h header) {
	if x.entries == nil {
		x.entries, x.output = make([]entry, literals+1), make([]byte, smallOutput)
		for b := range literals {
			x.entries[b] = entry{last: uint64(b), length: 1, first: byte(b)}
		}
	}
	x.header = h
	x.clear()
}

// clear empties the dictionary.
func (x *expander) clear() { x.entries, x.previous = x.entries[:x.header.firstEntry()], -1 }

// expand decodes codes until they run out or the buffer is full. It
// returns their phrases, valid until the next call, and the codes that remain.
func (x *expander) expand(codes []uint16) (phrases []byte, rest []uint16, err error) {
	limit := 1 << x.header.bits
	x.entries = slices.Grow(x.entries, min(len(codes), limit-len(x.entries)))
	size, done := x.write(codes, x.entries[:min(cap(x.entries), limit)])
	phrases, rest = x.output[:size], codes[done:]
	switch {
	case len(rest) > 0 && (int(rest[0]) > len(x.entries) || int(rest[0]) == len(x.entries) && x.isClosed()):
		return phrases, nil, errUnknownCode
	case len(rest) > 0 && len(x.output) < largeOutput:
		x.output = make([]byte, largeOutput)
	}
	return phrases, rest, nil
}

// isClosed reports whether the next code adds no entry.
func (x *expander) isClosed() bool { return x.previous < 0 || len(x.entries) == 1<<x.header.bits }

// write decodes codes up to one that is unknown or does not fit. entries is the dictionary, and the room after it.
func (x *expander) write(codes []uint16, entries []entry) (size, done int) {
	count, previous := len(x.entries), x.previous
	for ; done < len(codes); done++ {
		code, known := int(codes[done]), count
		if previous >= 0 && count < len(entries) {
			// The new entry is the previous phrase and this one's first byte. If this is that entry, that is its own.
			e := entries[previous]
			entries[count].first = e.first
			used := e.length % chunkSize
			if used == 0 {
				e.last, e.before = 0, uint16(previous)
			}
			e.last |= uint64(entries[min(code, count)].first) << (8 * used)
			e.length++
			entries[count] = e
			known++
		}
		if code >= known || size+int(entries[code].length)+chunkSize > len(x.output) {
			break
		}
		e := &entries[code]
		end := size + int(e.length)
		for at := size + int(e.length-1)&^(chunkSize-1); at > size; at -= chunkSize {
			binary.LittleEndian.PutUint64(x.output[at:], e.last)
			e = &entries[e.before]
		}
		binary.LittleEndian.PutUint64(x.output[size:], e.last)
		size, count = end, known
		previous = code
	}
	x.entries, x.previous = x.entries[:count], previous
	return size, done
}
