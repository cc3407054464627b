package frame

import (
	"cmp"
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

// consider accepts the oldest mark, or passes it as junk.
func (s *salvage) consider(m *mark) error {
	if m.at+int64(m.size) <= s.settled {
		return nil
	}
	var t trial
	if s.isStale(m) || m.kind == blockMark && !s.try(m, &t) || s.isStray(m, t.length) {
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
		err = s.takeBlock(m, t)
	default:
		err = s.takeTrailer(m)
	}
	s.last = *m
	if s.open && !m.linked && s.sequel == Pause && s.gapless && s.endFollows() {
		s.sequel = End
	}
	return err
}

// trial is the outcome of decoding a block.
type trial struct {
	size, length int // of its sound start
	err          error
}

// try parses and decodes a block. It reports false if the header is gone, which
// the repair of another that overlaps it can do.
func (s *salvage) try(m *mark, t *trial) bool {
	framed := s.bytesAt(m.at, int(m.end-m.at))
	framed = framed[:min(int(m.end-m.at), len(framed))]
	if !s.block.parse(framed) {
		return false
	}
	var pieces int
	pieces, t.err = s.to.Try(&s.block, framed, m.linked)
	t.size, t.length = s.block.Covered(pieces)
	// Forged headers that overlap must not make the time quadratic.
	if s.wasted += int64(len(framed) - t.length); s.wasted > 4*(m.at+maxBlockLength) {
		s.settled = m.end
	}
	return true
}

// takeBlock passes on the block that was tried last.
func (s *salvage) takeBlock(m *mark, t trial) error {
	if err := s.reach(m, s.sequel != End && s.shares(m.tag)); err != nil {
		return err
	}
	if s.header != (header{}) && t.size > s.header.blockLimit {
		s.to.Damaged(m.at)
	}
	if m.repaired > 0 && t.size > 0 {
		s.to.Repaired(m.repaired)
	}
	if err := cmp.Or(s.to.Keep(m.at, t.size, t.length), t.err); err != nil {
		return err
	}
	if s.ledger.indexDue() {
		s.ledger.group = s.ledger.group[:0]
	}
	soundEnd := m.Offset + int64(t.size)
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
	s.covered, s.settled = m.origin()+s.ledger.Position, max(s.settled, m.at+int64(t.length))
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
