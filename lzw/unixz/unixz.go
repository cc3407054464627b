// Package unixz reads and writes the .Z format of the Unix compress program,
// which the standard library's compress/lzw cannot.
//
// A stream is a three-byte header and then LZW codes up to the end of the
// input. It has no length, no end mark and no checksum, so:
//
//   - Damage is noticed only if it yields a code that the dictionary does not
//     hold. Otherwise the stream decodes to wrong bytes, with no error.
//   - A cut is reported as [io.ErrUnexpectedEOF] if it leaves part of a code
//     that cannot pass for padding. A cut between two codes, which at 16 bits
//     is every other byte, looks like a complete stream of a shorter file.
//   - The zeros that tapes add are accepted. They cannot be told from codes for
//     the zero byte, so the output gains zero bytes, as it does with gzip and
//     compress. A tar or cpio archive is unharmed by them.
//   - Any other bytes after a stream, a second stream included, are damage.
//
// # Nine bits
//
// Programs disagree about streams of 9 bits. Once the dictionary is full, gzip,
// libarchive and ncompress 4 read codes of 10 bits, and so does this package,
// which also writes them. ncompress 5 stays at 9, and neither side reads the
// other's streams. The tools of macOS and FreeBSD refuse fewer than 12 bits, so
// write 12 or more for others to read.
package unixz

import (
	"math"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

// Magic is the first two bytes of a stream.
const Magic = "\x1f\x9d"

// A stream's dictionary holds 2^bits entries, with bits in this range.
const (
	MinBits = 9
	MaxBits = 16
)

// These are the same values as in package lzw. Test for them with errors.Is.
var (
	// ErrHeader means that the input does not start as a .Z stream does.
	ErrHeader = fault.ErrHeader
	// ErrCorrupt means that the stream holds a code that cannot be right.
	ErrCorrupt = fault.ErrCorrupt
	// ErrMaxOutput means that the output would pass [ReaderConfig.MaxOutput].
	ErrMaxOutput = fault.ErrMaxOutput
)

const (
	headerSize = len(Magic) + 1

	// The parts of the header's last byte.
	bitsMask      = 0x1f
	reservedFlags = 0x60
	blockModeFlag = 0x80

	literals  = 256 // the entries for single bytes, which come first
	clearCode = 256 // in block mode, empties the dictionary

	// Codes go in groups of eight, which fill as many bytes as a code has bits.
	// After a CLEAR or a change of width, the rest of the group is padding.
	groupSize = 8
)

// header holds a stream's parameters.
type header struct {
	bits      int
	blockMode bool
}

// firstEntry returns the code of the first entry that the stream adds.
func (h header) firstEntry() int {
	if h.blockMode {
		return clearCode + 1
	}
	return literals
}

// schedule tracks the width of the codes, which grows with the dictionary.
type schedule struct {
	width int // of the next code, in bits
	left  int // codes before the width grows; at the widest, more than any batch
	top   int // the widest
}

// newSchedule returns the schedule at the start of a stream and after a CLEAR.
func newSchedule(h header) schedule {
	return schedule{
		width: MinBits,
		left:  1<<MinBits - h.firstEntry() + 1,
		top:   max(h.bits, MinBits+1), // see "Nine bits" above
	}
}

// advance passes count codes, at most s.left.
func (s *schedule) advance(count int) {
	if s.width == s.top {
		return
	}
	s.left -= count
	if s.left > 0 {
		return
	}
	s.left = 1 << s.width
	s.width++
	if s.width == s.top {
		s.left = math.MaxInt32
	}
}
