package layer

import (
	"bytes"
	"io"
	"math"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

const never = math.MaxInt64

// Source reads a sound file from the front, and leaves out the records that stand
// among a layer's data. It does not look at them. Only the data's own streams tell
// where it ends, so the caller passes a layer's header and its last record.
type Source struct {
	fault.CheckedReader
	// BetweenStreams says that the data may have ended, so that what stands in a record's
	// place must be looked at.
	BetweenStreams bool
	// LargestPercent is that of any layer so far.
	LargestPercent int

	percent int   // of the layer that it is in, or 0
	start   int64 // how many bytes it had given before that layer's data
	given   int64
	leftOut int64 // of earlier layers
	group   int64 // whose record is next
	due     int64 // given, when that record is reached
	label   [LabelSize]byte
	peeked  int // bytes at the end of label that are still to be given
}

// NewSource returns a Source that reads from r.
func NewSource(r io.Reader) Source {
	return Source{CheckedReader: fault.NewCheckedReader(r), due: never}
}

// Percent returns that of the layer that s is in, or 0.
func (s *Source) Percent() int { return s.percent }

// Enter begins a layer. Its data starts after the given number of bytes from s, and less than a group ago.
func (s *Source) Enter(percent int, start int64) {
	s.percent, s.LargestPercent = percent, max(s.LargestPercent, percent)
	s.start = start
	s.group, s.due = 0, start+RecordOffset(0)
}

// Leave ends a layer whose data ended after the given number of bytes from s.
func (s *Source) Leave(end int64) Layer {
	l := Layer{s.percent, end - s.start}
	s.leftOut += s.group * int64(RecordSize(s.percent))
	s.percent, s.due = 0, never
	return l
}

// Position returns where in the file a byte stands, by the count of those that s gives before it. It must
// not be before the latest layer, nor in that layer's last record.
func (s *Source) Position(given int64) int64 {
	if s.percent == 0 || given-s.start < RecordOffset(0) {
		return given + s.leftOut
	}
	return given + s.leftOut + RecordsBefore(given-s.start)*int64(RecordSize(s.percent))
}

// Read returns at least one byte, or else an error.
func (s *Source) Read(p []byte) (n int, err error) {
	if s.given == s.due {
		if err := s.passRecord(); err != nil {
			return 0, err
		}
	}
	if s.peeked > 0 {
		n = copy(p, s.label[LabelSize-s.peeked:])
		s.peeked -= n
	} else {
		n, err = s.CheckedReader.Read(p[:min(int64(len(p)), s.due-s.given)])
	}
	s.given += int64(n)
	return n, err
}

// Skip moves on by n bytes without reading them, if the reader can. They must be in a stream.
func (s *Source) Skip(n int64) bool {
	group, due := s.group, s.due
	distance := n
	for ; due < s.given+n; group, due = group+1, due+GroupSize {
		distance += int64(RecordSize(s.percent))
	}
	if s.peeked > 0 && n > 0 || !s.CheckedReader.Skip(distance) {
		return false
	}
	s.group, s.due = group, due
	s.given += n
	return true
}

func (s *Source) passRecord() error {
	g := Group{Percent: s.percent, Number: s.group, Size: GroupSize}
	left := int64(g.RecordSize())
	if s.BetweenStreams {
		if _, err := io.ReadFull(&s.CheckedReader, s.label[:]); err != nil {
			return err
		}
		if !g.HasLabel(s.label[:]) {
			s.peeked, s.due = LabelSize, never
			return nil
		}
		left -= int64(LabelSize)
	}
	if !s.CheckedReader.Skip(left) {
		if _, err := io.CopyN(io.Discard, &s.CheckedReader, left); err != nil {
			return err
		}
	}
	s.group, s.due = s.group+1, s.due+GroupSize
	return nil
}

// BeginsRecord reports whether ahead starts as a record does.
func BeginsRecord(ahead []byte) bool { return bytes.HasPrefix(ahead, []byte(packetMagic)) }
