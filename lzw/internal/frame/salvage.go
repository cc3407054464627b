package frame

import (
	"fmt"
	"io"

	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/guard"
)

// UnknownLength stands for a loss whose length the file no longer tells.
const UnknownLength = -1

// Salvager receives, in order, what Salvage finds.
type Salvager interface {
	// Restore is given a block with a sound header, and its masked payload,
	// which it must not change. It reports whether the block was whole.
	Restore(b Block, payload []byte) (whole bool, err error)
	// Lose is told of original bytes that are gone: a length, or UnknownLength.
	Lose(length int64) error
}

// fillAllowance is how many original bytes may be missing without any damaged
// bytes in their place. It stops one forged offset from filling a disk.
const fillAllowance = 1 << 30

// Salvage searches a damaged file for every record that still checks out.
func Salvage(source io.Reader, to Salvager) error {
	s := salvage{window: window{source: guard.NewSource(source)}, to: to}
	for {
		ahead, err := s.peek(maxTrailerSize)
		if err != nil {
			return err
		}
		if len(ahead) == 0 {
			break
		}
		recordSize, err := s.tryRecord(ahead)
		if err != nil {
			return err
		}
		if recordSize == 0 {
			if ahead[0] != 0 {
				s.junkEnd = s.position + 1
			}
			recordSize = 1
		}
		s.pass(recordSize)
	}
	if !s.found {
		return fmt.Errorf("%w: found no part of a plzw stream that this version can read", fault.ErrHeader)
	}
	return s.leaveStream(s.position)
}

type salvage struct {
	window
	to    Salvager
	found bool

	open    bool   // a stream has begun, and its end has not been seen
	ledger  Ledger // of that stream
	tagged  bool   // ledger.tag is known
	gapless bool   // ledger has seen every block so far
	sequel  Sequel
	covered int64 // where the last record ended, by its own account
	junkEnd int64 // just after the last byte that was neither in a record nor zero
	wasted  int64 // payload bytes that were decoded in vain
	group   []listing
}

// tryRecord handles the record at the start of ahead, and returns how many
// bytes to pass: 0 if there is none.
func (s *salvage) tryRecord(ahead []byte) (int, error) {
	f := fields{record: ahead}
	switch marker := ahead[0]; {
	case marker == Magic[0] && len(ahead) >= HeaderSize:
		if _, err := parseHeader(ahead); err == nil {
			err = s.enterStream(s.position)
			s.covered = s.position + int64(HeaderSize)
			return HeaderSize, err
		}
	case isBlockMarker(marker):
		if b := f.block(); f.err == nil {
			return s.takeBlock(b, f.used)
		}
	case isTrailerMarker(marker):
		t := f.trailer(s.group)
		if s.group = t.group; f.err == nil {
			return f.used, s.takeTrailer(t, f.used)
		}
	}
	return 0, nil
}

func (s *salvage) takeBlock(b Block, headerSize int) (int, error) {
	if s.isStale(b.Place, b.Tag) {
		return headerSize, nil
	}
	if err := s.reach(b.Place, s.sequel != End && s.shares(b.Tag)); err != nil {
		return 0, err
	}
	if s.ledger.indexDue() {
		s.ledger.group = s.ledger.group[:0]
	}
	s.ledger.add(b)
	s.ledger.tag, s.tagged = b.Tag, true
	s.sequel, s.covered = b.Sequel, s.position+int64(b.FramedSize())

	framed, err := s.peek(b.FramedSize())
	if err != nil {
		return 0, err
	}
	if len(framed) >= b.FramedSize() {
		if whole, err := s.to.Restore(b, framed[headerSize:b.FramedSize()]); whole || err != nil {
			return b.FramedSize(), err
		}
		// Bytes may have dropped out of the payload, so the search goes on inside
		// it, unless overlapping headers are making that quadratic.
		if s.wasted += int64(b.PayloadSize); s.wasted > 4*(s.position+MaxBlockSize) {
			headerSize = b.FramedSize()
		}
	}
	return headerSize, s.to.Lose(int64(b.Size))
}

func (s *salvage) takeTrailer(t trailer, size int) error {
	tagged := t.marker != shortEndMarker
	if tagged && s.isStale(t.Place, t.tag) {
		return nil
	}
	// Nothing comes between a stream's last block and its end.
	belongs := t.Place == s.ledger.Place || s.sequel != End && (tagged || s.ledger.Offset == 0)
	err := s.reach(t.Place, belongs && (!tagged || s.shares(t.tag)))
	if err == nil && tagged && s.gapless && t.sequence != s.ledger.sequence {
		// Two streams that begin with the same block have run into each other.
		err = s.to.Lose(UnknownLength)
	}
	s.ledger.tag, s.tagged, s.ledger.group = t.tag, tagged, s.ledger.group[:0]
	s.ledger.Position += int64(size)
	s.open, s.covered = t.marker == indexMarker, s.position+int64(size)
	return err
}

// shares reports whether the open stream may have this tag.
func (s *salvage) shares(tag uint32) bool { return !s.tagged || tag == s.ledger.tag }

// isStale reports whether the record here repeats a part of the open stream
// that has been dealt with.
func (s *salvage) isStale(place Place, tag uint32) bool {
	return s.open && s.tagged && tag == s.ledger.tag && place.Offset < s.ledger.Offset &&
		s.position-place.Position < s.covered
}

// reach accounts for all that lies between the last record and the one here,
// which may belong to the open stream, or cannot.
func (s *salvage) reach(place Place, mayBelong bool) error {
	streamStart := s.position - place.Position
	fits := s.open && mayBelong && place.Offset >= s.ledger.Offset
	var err error
	switch {
	case fits && streamStart < s.covered:
	case fits && place == s.ledger.Place:
		// The stream goes on, after enough foreign bytes to have been another.
		err = s.to.Lose(UnknownLength)
	default:
		err = s.enterStream(streamStart)
	}
	if err != nil {
		return err
	}
	missing := place.Offset - s.ledger.Offset
	s.ledger.Place = place
	if missing == 0 {
		return nil
	}
	s.gapless = false
	if damagedBlocks := max(s.position-s.covered, 0) / minFramedSize; (missing-fillAllowance)/MaxBlockSize > damagedBlocks {
		missing = UnknownLength
	}
	return s.to.Lose(missing)
}

func (s *salvage) enterStream(start int64) error {
	err := s.leaveStream(start)
	s.ledger.reset()
	s.found, s.open, s.tagged, s.gapless, s.sequel = true, true, false, true, More
	return err
}

// leaveStream reports a loss unless the bytes before next are all accounted for.
func (s *salvage) leaveStream(next int64) error {
	accounted := s.covered
	if s.open {
		if s.sequel != End {
			return s.to.Lose(UnknownLength)
		}
		accounted += int64(len(s.ledger.AppendEnd(nil)))
	}
	if min(s.junkEnd, next) > accounted {
		return s.to.Lose(UnknownLength)
	}
	return nil
}
