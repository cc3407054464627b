package frame

import (
	"bytes"
	"fmt"
	"io"

	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/guard"
)

// UnknownLength stands for a loss whose length the file no longer tells.
const UnknownLength = -1

// Salvager receives, in order, what Salvage finds. Positions are in the file.
type Salvager interface {
	// Try returns how many of a block's first pieces are sound. It is given the
	// block's bytes, and must leave them as they are. linked says that the block
	// ends just where the next record begins. An error counts only if the block is
	// kept, and then after Keep.
	Try(b *Block, framed []byte, linked bool) (pieces int, err error)
	// Keep takes the sound pieces of the block that was tried last.
	Keep(position int64, size, length int) error
	// Lose is told of original bytes that are gone: a length, or UnknownLength.
	Lose(length int64) error
	// Repaired is told of a wrong byte that was corrected in a block's header.
	Repaired(position int64)
	// Damaged is told where damage begins that cost no original bytes.
	Damaged(position int64)
}

// fillAllowance is how many original bytes may be missing without any damaged
// bytes in their place. It stops one forged offset from filling a disk.
const fillAllowance = 1 << 30

// Salvage searches a damaged file for every block that still checks out.
func Salvage(source io.Reader, to Salvager) error {
	s := salvage{to: to}
	s.source = guard.NewSource(source)
	for m, ok := s.first(); ok; m, ok = s.first() {
		s.junk = max(s.junk, m.junkEnd)
		if err := s.consider(&m); err != nil {
			return err
		}
		s.marks = s.marks[1:]
	}
	if !s.source.Ended() {
		return s.err
	}
	if !s.found {
		return fmt.Errorf("%w: found no part of a plzw stream that this version can read", fault.ErrHeader)
	}
	s.junk = max(s.junk, s.junkEnd)
	return s.leaveStream(s.position)
}

// salvage keeps account of the marks that it has accepted.
type salvage struct {
	survey
	to    Salvager
	block Block
	found bool

	open    bool   // a stream has begun, and its end has not been seen
	header  header // of that stream, if it has been seen
	last    mark   // of that stream
	ledger  Ledger // of that stream
	tagged  bool   // ledger.tag is known
	gapless bool   // ledger has seen every part so far
	sequel  Sequel
	lost    bool // a loss has been reported since the last whole record

	covered int64 // where the last record ended, by its own account
	settled int64 // marks that end by this position are not considered
	junk    int64 // just after the last byte that is neither zero nor in an accepted record
	wasted  int64 // bytes of the blocks that were tried in vain
}

func (s *salvage) consider(m *mark) error {
	if m.at+int64(m.size) <= s.settled {
		return nil
	}
	var pieces, size, sound int
	var blockErr error
	if m.kind == blockMark {
		length := int(m.end - m.at)
		framed := s.bytesAt(m.at, length)
		framed = framed[:min(length, len(framed))]
		s.block.parse(framed, MaxBlockSize)
		pieces, blockErr = s.to.Try(&s.block, framed, m.linked)
		size, sound = s.block.Covered(pieces)
		// Forged headers that overlap must not make the time quadratic.
		if s.wasted += int64(len(framed) - sound); s.wasted > 4*(m.at+maxBlockLength) {
			s.settled = m.end
		}
	}
	if s.isStale(m) || s.isStray(m, sound) {
		if s.junk = max(s.junk, m.at+int64(m.size)); m.linked {
			s.junk = max(s.junk, m.end)
		}
		return nil
	}
	var err error
	switch m.kind {
	case headerMark:
		err = s.enterStream(m.at)
		s.header, s.covered, s.lost = m.header, m.end, false
	case blockMark:
		err = s.takeBlock(m, size, sound, blockErr)
	default:
		err = s.takeTrailer(m)
	}
	s.last = *m
	if s.open && !m.linked && s.sequel == Pause && s.gapless && s.endFollows() {
		s.sequel = End
	}
	return err
}

// takeBlock passes on the block that was tried last, whose start of the given size and length is sound.
func (s *salvage) takeBlock(m *mark, size, length int, blockErr error) error {
	if err := s.reach(m, s.sequel != End && s.shares(m.tag)); err != nil {
		return err
	}
	if s.header != (header{}) && size > s.header.blockLimit {
		s.to.Damaged(m.at)
	}
	if m.repaired > 0 && size > 0 {
		s.to.Repaired(m.repaired)
	}
	if err := s.to.Keep(m.at, size, length); err != nil {
		return err
	} else if blockErr != nil {
		return blockErr
	}
	if s.ledger.indexDue() {
		s.ledger.group = s.ledger.group[:0]
	}
	soundEnd := m.Offset + int64(size)
	for i := range s.block.Parts {
		// Nothing but its payload vouches for a brief header.
		p := &s.block.Parts[i]
		if s.ledger.Offset > soundEnd || s.ledger.Offset == soundEnd && p.brief {
			break
		}
		s.ledger.add(p)
		s.sequel = p.Sequel
	}
	s.ledger.tag, s.tagged = m.tag, true
	s.covered, s.settled = m.origin()+s.ledger.Position, max(s.settled, m.at+int64(length))
	if missing := s.ledger.Offset - soundEnd; missing > 0 {
		return s.lose(missing)
	}
	return nil
}

func (s *salvage) takeTrailer(m *mark) error {
	// Nothing comes between a stream's last block and its end, and a short end has one block at most.
	onlyBlock := s.ledger.Offset == 0 || s.last.Offset == 0 && s.sequel == Pause && m.Offset > s.ledger.Offset
	belongs := m.Place == s.ledger.Place || s.sequel != End && (m.tagged || onlyBlock)
	// Without a tag, only its position tells a short end from that of a later stream of the same length.
	unsure := !m.tagged && s.open && !s.lost && m.Place == s.ledger.Place && m.at > s.covered
	err := s.reach(m, belongs && (!m.tagged || s.shares(m.tag)))
	if err == nil && (unsure || m.tagged && s.gapless && m.sequence != s.ledger.sequence) {
		// Two streams have run into each other.
		err = s.lose(UnknownLength)
	}
	s.ledger.tag, s.tagged, s.ledger.group, s.ledger.Place = m.tag, m.tagged, s.ledger.group[:0], m.next
	s.open, s.sequel, s.covered = m.kind == indexMark, More, m.end
	return err
}

// shares reports whether the open stream may have this tag.
func (s *salvage) shares(tag uint32) bool { return !s.tagged || tag == s.ledger.tag }

// isRegular reports whether m is just what a Reader would want next.
func (s *salvage) isRegular(m *mark) bool {
	if m.at != s.covered || m.Place != s.ledger.Place {
		return false
	}
	if m.kind == blockMark {
		return (s.header == header{} || s.block.version == s.header.version) && !s.ledger.indexDue()
	}
	if !s.gapless {
		return true // The ledger does not know the trailer.
	}
	ledger := s.ledger
	if m.kind == indexMark {
		return s.sequel != End && bytes.HasPrefix(s.bytesAt(m.at, m.size), ledger.appendIndex(nil))
	}
	return s.sequel != More && bytes.HasPrefix(s.bytesAt(m.at, m.size), ledger.AppendEnd(nil))
}

// endFollows reports whether the open stream's end comes next, with one wrong byte at most.
func (s *salvage) endFollows() bool {
	want := s.ledger.AppendEnd(nil)
	got, same := s.bytesAt(s.covered, len(want)), 0
	for i := range min(len(got), len(want)) {
		if got[i] == want[i] {
			same++
		}
	}
	return same >= len(want)-1
}

// reach accounts for all that lies between the last record and m, which may
// belong to the open stream, or cannot.
func (s *salvage) reach(m *mark, mayBelong bool) error {
	fits := s.open && mayBelong && m.Offset >= s.ledger.Offset
	regular := fits && s.isRegular(m)
	damage := min(s.covered, m.at)
	var err error
	switch {
	case fits && m.origin() < s.covered:
	case fits && m.Place == s.ledger.Place:
		// The stream goes on, after enough foreign bytes to have been another.
		err = s.lose(UnknownLength)
	default:
		err, damage = s.enterStream(m.origin()), max(m.origin(), 0)
	}
	missing := m.Offset - s.ledger.Offset
	s.ledger.Place = m.Place
	if missing > 0 && err == nil {
		s.gapless = false
		if damagedBlocks := max(m.at-s.covered, 0) / minBlockLength; (missing-fillAllowance)/MaxBlockSize > damagedBlocks {
			missing = UnknownLength
		}
		err = s.lose(missing)
	}
	if !regular && !s.lost {
		s.to.Damaged(damage)
	}
	s.lost = false
	return err
}

func (s *salvage) enterStream(start int64) error {
	err := s.leaveStream(start)
	s.ledger.reset()
	s.header = header{}
	s.found, s.open, s.tagged, s.gapless, s.sequel = true, true, false, true, Pause
	return err
}

// leaveStream reports a loss unless the bytes before next are all accounted for.
func (s *salvage) leaveStream(next int64) error {
	if s.open && s.sequel != End || min(s.junk, next) > s.accounted() {
		return s.lose(UnknownLength)
	}
	if s.open && !s.lost {
		s.to.Damaged(s.covered)
	}
	return nil
}

// accounted returns where the last stream ends, if no block of it is still to come.
func (s *salvage) accounted() int64 {
	if s.open && s.sequel == End {
		return s.covered + int64(len(s.ledger.AppendEnd(nil)))
	}
	return s.covered
}

func (s *salvage) lose(length int64) error {
	s.lost = true
	return s.to.Lose(length)
}
