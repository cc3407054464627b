package unixz

import (
	"slices"
	"sort"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

const (
	copySize  = 16 // phrases are copied in chunks of this size, even past their end
	minWindow = 16 << 10

	// evicted is a flag in the start of an entry whose bytes have left the
	// window. Bits 7-0 of the start then hold the entry's last byte.
	evicted = 1 << 30
)

var errUnknownCode = fault.Corrupt("a .Z code is not in the dictionary")

// entry is a phrase of the dictionary, as a place in the window. It is added
// as soon as its parent is written, before its last byte is known. Until then
// it is "open": it ends one byte past the output so far.
type entry struct {
	start  uint32
	length uint16
	parent uint16 // the code of the phrase without its last byte
}

func (e entry) end() int { return int(e.start) + int(e.length) }

// windowLimits bounds the two parts of an expander's window.
type windowLimits struct{ pinned, back int }

var defaultLimits = windowLimits{pinned: 4 << 20, back: 256 << 10}

// expander turns codes into phrases by copying them from earlier output.
//
// The window holds the 256 single bytes and then the output since the last
// CLEAR. It has two parts:
//
//	| front: pinned until the next CLEAR | back: reused over and over |
//
// The front is the output from while the dictionary grew, so as a rule it holds
// every entry. If phrases are very long, the front reaches its limit first, and
// some entries lie in the back. Those are evicted when the back is reused, and
// rebuilt from their chain of parents when they are next needed.
type expander struct {
	header  header
	limits  windowLimits
	entries []entry
	window  []byte
	end     int // of the output in window
	pinned  int // entries in the front; 0 until the back is first recycled
}

// reset starts on a new stream.
func (x *expander) reset(h header, limits windowLimits) {
	if x.window == nil {
		x.window = make([]byte, literals, minWindow)
		x.entries = make([]entry, literals+1)
		for i := range literals {
			x.window[i] = byte(i)
			x.entries[i] = entry{start: uint32(i), length: 1}
		}
	}
	x.header, x.limits = h, limits
	x.clear()
}

// clear empties the dictionary.
func (x *expander) clear() {
	x.entries = x.entries[:x.header.firstEntry()]
	if x.header.blockMode {
		x.entries[clearCode] = entry{start: literals} // unused, but makeRoom's search needs ends that never fall
	}
	x.window, x.end = x.window[:literals], literals
	x.pinned = 0
}

// expand decodes codes until they run out or the window is full. It
// returns their phrases, valid until the next call, and the codes that remain.
func (x *expander) expand(codes []uint16) (phrases []byte, rest []uint16, err error) {
	x.entries = slices.Grow(x.entries, min(len(codes), 1<<x.header.bits-len(x.entries)))
	start := x.end
	for {
		codes = codes[x.copyPhrases(codes):]
		if len(codes) == 0 {
			return x.window[start:x.end], nil, nil
		}
		if int(codes[0]) >= len(x.entries) {
			return x.window[start:x.end], nil, errUnknownCode
		}
		if length := int(x.entries[codes[0]].length); x.end+length+copySize > len(x.window) {
			if x.end > start {
				return x.window[start:x.end], codes, nil
			}
			x.makeRoom(length)
			start = x.end
		}
		x.buildPhrase(codes[0])
		codes = codes[1:]
	}
}

// copyPhrases decodes codes as long as each is a plain copy that fits, and
// returns their number. It calls nothing, so its state stays in registers.
func (x *expander) copyPhrases(codes []uint16) int {
	entries, end := x.entries[:len(x.entries):min(cap(x.entries), 1<<x.header.bits)], x.end
	window := x.window[:len(x.window):len(x.window)]
	done := 0
	for ; done < len(codes); done++ {
		code := codes[done]
		if int(code) >= len(entries) {
			break
		}
		from, length := int(entries[code].start), int(entries[code].length)
		// An open entry ends past the output, and the flag puts an evicted one there too.
		if from+length > end || end+length+copySize > len(window) {
			break
		}
		if n := len(entries); n < cap(entries) {
			entries = entries[:n+1]
			entries[n] = entry{start: uint32(end), length: uint16(length + 1), parent: code}
		}
		to := end
		end += length
		for {
			copyChunk(window, to, from)
			to += copySize
			if to >= end {
				break
			}
			from += copySize
		}
	}
	x.entries, x.end = x.entries[:len(entries)], end
	return done
}

// copyChunk compiles to one load and one store. Giving the capacities saves the
// code that guards against a pointer past the end.
func copyChunk(window []byte, to, from int) {
	dst := (*[copySize]byte)(window[to : to+copySize : to+copySize])
	src := (*[copySize]byte)(window[from : from+copySize : from+copySize])
	*dst = *src
}

// buildPhrase is the slow path, which also handles open and evicted entries.
// The code must be in the dictionary, and its phrase must fit.
func (x *expander) buildPhrase(code uint16) {
	e := x.entries[code]
	phrase := x.window[x.end : x.end+int(e.length)]
	if e.start >= evicted {
		x.entries[code].start = uint32(x.end)
	}
	for e.start >= evicted {
		phrase[e.length-1] = byte(e.start)
		e = x.entries[e.parent]
	}
	// The first byte goes first, because it is also an open entry's last.
	phrase[0] = x.window[e.start]
	copy(phrase, x.window[e.start:e.end()])

	if len(x.entries) < 1<<x.header.bits {
		x.entries = append(x.entries, entry{start: uint32(x.end), length: uint16(len(phrase) + 1), parent: code})
	}
	x.end += len(phrase)
}

// makeRoom makes a phrase of the given length fit. It may overwrite the back.
func (x *expander) makeRoom(length int) {
	pinned := x.pinned
	if pinned == 0 {
		limit := min(x.end, literals+x.limits.pinned)
		pinned = sort.Search(len(x.entries), func(i int) bool { return x.entries[i].end() > limit })
	}
	front := x.entries[pinned-1].end()
	if x.end+length > front+x.limits.back {
		x.pinned = pinned
		x.recycle(front)
	}
	size := x.end + length + copySize
	if size > cap(x.window) {
		most := literals + x.limits.pinned + x.limits.back + copySize
		x.window = append(make([]byte, 0, max(size, min(4*size, most))), x.window[:x.end]...)
	}
	x.window = x.window[:min(max(size, front+x.limits.back+copySize), cap(x.window))]
}

// recycle evicts the entries in the back, and starts it again at front. An
// open entry is moved instead, since the next phrase must follow it.
func (x *expander) recycle(front int) {
	var open []byte
	for i := x.pinned; i < len(x.entries); i++ {
		switch e := &x.entries[i]; {
		case e.start >= evicted:
		case e.end() > x.end:
			open, e.start = x.window[e.start:x.end], uint32(front)
		default:
			e.start = evicted | uint32(x.window[e.end()-1])
		}
	}
	x.end = front + copy(x.window[front:], open)
}
