package recovery

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// UnknownLength stands for a loss whose length the file no longer tells.
const UnknownLength = -1

// receiver receives, in order, what a salvage finds. Positions are in the file.
type receiver interface {
	// Try returns how many of a block's first pieces are sound. It is given the
	// block's bytes, and must leave them as they are. linked says that the block
	// ends just where the next record begins, and held how much memory the search holds.
	// An error counts only if the block is kept, and then after Keep.
	Try(b *frame.Block, framed []byte, linked bool, held int64) (pieces int, err error)
	// Keep takes the sound pieces of the block that was tried last.
	Keep(position int64, size, length int) error
	// Lose is told of original bytes that are gone: a length, or UnknownLength.
	Lose(length int64) error
	// Note is given each sound note.
	Note(note frame.Note, position int64, data []byte)
	// Repaired is told of wrong bytes that were corrected, outside the payloads.
	Repaired(repairs ...repair)
	// Damaged is told where damage begins that cost no original bytes.
	Damaged(position int64)
}

// salvageInto searches a damaged file for every block that still checks out.
func salvageInto(to receiver, streams *layer.Stripper, config *block.Config) error {
	s := salvage{to: to, streams: streams, lastBlockAt: -1}
	s.stop = config.Stop
	s.limit, s.tester.config = (config.MaxMemory+1)/2, config
	s.source, s.atStart = fault.NewCheckedReader(streams), true
	for m, ok := s.first(); ok; m, ok = s.first() {
		if errors.Is(s.err, fault.ErrMaxMemory) || piece.Stopped(s.stop) != nil {
			break // What follows would pass for a cut.
		}
		if m.hasPayloads() {
			s.lastBlockAt = m.at
		}
		if s.passRestart(&m) {
			continue
		}
		s.unexplainedEnd = max(s.unexplainedEnd, m.strangeEnd)
		if err := s.consider(&m); err != nil {
			return err
		}
		s.marks = s.marks[1:]
	}
	if err := piece.Stopped(s.stop); err != nil {
		return err
	}
	if !s.source.Ended() {
		return s.err
	}
	if !s.found {
		return fmt.Errorf("%w: found no part of a plzw stream that this version can read", fault.ErrHeader)
	}
	s.unexplainedEnd = max(s.unexplainedEnd, s.strangeEnds[0])
	if s.streamIsDue {
		return s.lose(UnknownLength)
	}
	return s.leaveStream(s.position, true)
}

// salvage keeps account of the marks that it has accepted.
type salvage struct {
	survey
	to      receiver
	streams *layer.Stripper
	block   frame.Block
	found   bool

	streamIsDue bool            // a note has said that one follows
	base        *frame.BaseInfo // what that note says

	open    bool         // a stream has begun, and its end has not been seen
	header  frame.Header // of that stream, if it has been seen
	last    mark         // of that stream
	ledger  frame.Ledger // of that stream
	tagged  bool         // ledger.Tag is known
	gapless bool         // ledger has seen every part so far
	sequel  frame.Sequel
	hasLoss bool // a loss has been reported in the stream
	lost    bool // a loss has been reported since the last whole record

	// These are positions in the file:
	acceptedEnd    int64 // where the last accepted record ends, by its own account
	lastBlockAt    int64 // where the latest block was found, or -1
	skipUntil      int64 // marks that end by here are not considered
	unexplainedEnd int64 // just after the last byte that is neither zero nor in an accepted record

	filledBytes int64 // of the losses of known length
	wastedBytes int64 // of the blocks that were tried in vain
}

// consider accepts the oldest mark, or leaves its bytes unexplained.
func (s *salvage) consider(m *mark) error {
	if m.at+int64(m.size) <= s.skipUntil {
		return nil
	}
	if end, ok := s.repeatedEnd(m); ok {
		return s.takeRepeat(end)
	}
	var t outcome
	if s.isStale(m) || m.hasPayloads() && !s.try(m, &t) || s.isStray(m, t.length) {
		s.unexplainedEnd = max(s.unexplainedEnd, m.at+int64(m.size))
		if m.linked {
			s.unexplainedEnd = max(s.unexplainedEnd, m.end)
		}
		return nil
	}
	var err error
	switch m.kind {
	case headerMark:
		err = cmp.Or(s.enterStream(m.at, true), m.refusal)
		s.header = m.header
		s.header.Base, s.base = s.base, nil
		s.acceptedEnd = m.end
		s.lost = false
		s.attempts[fromStream] = attempt{start: m.at, end: m.at}
	case compactMark:
		err = s.takeCompact(m, t)
	case noteMark:
		err = s.takeNote(m)
	case blockMark:
		err = s.takeBlock(m, t)
	default:
		err = s.takeTrailer(m)
	}
	s.last = *m
	if err == nil && s.open && !m.linked && s.gapless {
		return s.repairTrailer()
	}
	return err
}

// maxWasteRatio bounds the bytes of the blocks that are tried in vain, for each byte of the file.
const maxWasteRatio = 4

// outcome is what came of decoding a block.
type outcome struct {
	size, length int // of its sound start
	err          error
}

// try parses and decodes a block. It reports false if the header is gone, which
// the repair of another that overlaps it can do.
func (s *salvage) try(m *mark, t *outcome) bool {
	framed := s.bytesAt(m.at, int(m.end-m.at))
	framed = framed[:min(int(m.end-m.at), len(framed))]
	if !s.block.Parse(framed) {
		return false
	}
	hasHeader := s.header.Informs(&s.block.Parts[0]) && m.origin() == s.last.origin()
	under := func(h frame.Header) (int, error) {
		if hasHeader {
			s.block.Parts[0].Stream = h
		}
		return s.to.Try(&s.block, framed, m.linked, int64(cap(s.buffer)))
	}
	var pieces int
	pieces, t.err = under(s.header)
	if pieces == 0 && t.err == nil && hasHeader && s.last.kind == headerMark {
		// The stream's header may have the one wrong byte that its check misses.
		if twin, ok := s.header.Twin(); ok && twin.BlockLimit > s.header.BlockLimit {
			if sound, err := under(twin); sound > 0 {
				s.to.Repaired(differences(s.header.AppendTo(nil), twin.AppendTo(nil), s.last.at)[0])
				s.header = twin
				pieces, t.err = sound, err
			}
		}
	}
	t.size, t.length = s.block.Measure(pieces)
	// Forged headers that overlap must not make the time quadratic.
	s.wastedBytes += int64(len(framed) - t.length)
	if s.wastedBytes > maxWasteRatio*(m.at+frame.MaxBlockLength) {
		s.skipUntil = m.end
	}
	return true
}

// takeBlock passes on the block that was tried last.
func (s *salvage) takeBlock(m *mark, t outcome) error {
	if err := s.accountForGap(m, s.sequel != frame.End && s.shares(m.tag)); err != nil {
		return err
	}
	if s.header.Preset && s.block.Parts[0].Dictionary == 0 && s.last.isFollowedBy(m) {
		return frame.ErrUnnamedDictionary
	}
	if s.header != (frame.Header{}) && t.size > s.header.SizeLimit() {
		s.to.Damaged(m.at)
	}
	for _, repair := range m.repairs {
		if repair.at < m.at+int64(t.length) {
			s.to.Repaired(repair)
		}
	}
	if err := cmp.Or(s.to.Keep(m.at, t.size, t.length), t.err); err != nil {
		return err
	}
	if s.ledger.IndexDue() {
		s.ledger.PassIndex()
	}
	checkedEnd := m.Offset + int64(t.size)
	for i := range s.block.Parts {
		// Nothing but its payload vouches for a brief header.
		p := &s.block.Parts[i]
		if s.ledger.Offset > checkedEnd || s.ledger.Offset == checkedEnd && p.Brief {
			break
		}
		s.ledger.Add(p)
		s.sequel = p.Sequel
	}
	s.ledger.Tag, s.tagged = m.tag, true
	s.acceptedEnd, s.skipUntil = m.origin()+s.ledger.Position, max(s.skipUntil, m.at+int64(t.length))
	if missing := s.ledger.Offset - checkedEnd; missing > 0 {
		return s.lose(missing)
	}
	return nil
}

func (s *salvage) takeTrailer(m *mark) error {
	// Nothing comes between a stream's last block and its end, and a short end has one block at most.
	onlyBlock := s.ledger.Offset == 0 || s.last.Offset == 0 && s.sequel == frame.Pause && m.Offset > s.ledger.Offset
	belongs := m.Place == s.ledger.Place || s.sequel != frame.End && (m.tagged || onlyBlock)
	// Without a tag, only its position tells a short end from that of a later stream of the same length.
	unsure := !m.tagged && s.open && !s.lost && m.Place == s.ledger.Place && m.at > s.acceptedEnd
	err := s.accountForGap(m, belongs && (!m.tagged || s.shares(m.tag)))
	if err == nil && (unsure || m.tagged && s.gapless && m.digest != s.ledger.Digest) {
		// Two streams have run into each other.
		err = s.lose(UnknownLength)
	}
	s.ledger.PassIndex()
	s.ledger.Tag, s.tagged = m.tag, m.tagged
	s.ledger.Place = m.next
	s.open = m.kind == indexMark
	s.sequel = frame.More
	s.acceptedEnd = m.end
	return err
}
