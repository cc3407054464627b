package block

import (
	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/phasein"
)

var errLengthCount = fault.Corrupt("a section has the wrong number of lengths")

// sectionReader takes a payload in the tiered code apart. For each section it
// reads all but the phrases' tails, whose alphabets only the method knows.
type sectionReader struct {
	payload []byte // without the runs taken so far
	offset  uint64
	left    int // phrases after this section
	// room is how many phrases to size tables for: enough for any usual block, so
	// that the next need not allocate. Memory that is never touched costs little.
	room int

	tiers []uint8
	// lengths has room for one for each phrase, so that taking one needs no
	// check. endSection checks that just lengthCount were taken.
	lengths     []uint32
	lengthCount uint32
	code        phasein.Tiered
}

func (s *sectionReader) begin(payload []byte, size int) (err error) {
	s.payload, s.offset = payload, 8*countSize
	s.left, err = readCount(payload, size)
	if s.room = size / 4; s.left > s.room {
		s.room = size
	}
	s.tiers = memory.Sized(s.tiers, min(s.left, sectionPhrases))
	return err
}

// nextWithLengths reads a section of the prefix or context method.
func (s *sectionReader) nextWithLengths() error {
	r := phasein.NewReader(s.payload, s.offset)
	phrases := min(s.left, sectionPhrases)
	count, err := r.Read(phasein.FlatCode, uint32(phrases+1))
	if err != nil {
		return errCut
	}
	s.offset = r.Offset()
	s.lengths, s.lengthCount = memory.Sized(s.lengths, phrases), count
	if count > 0 {
		if err := s.readLengths(s.lengths[:count]); err != nil {
			return err
		}
	}
	return s.next(phraseTiers)
}

func (s *sectionReader) readLengths(lengths []uint32) error {
	if err := s.readPrefixes(len(lengths), lengthTiers); err != nil {
		return err
	}
	payload, offset := s.payload, s.offset
	for i, tier := range s.tiers[:len(lengths)] {
		// Over a power of two, the flat code is the value's plain bits.
		span := lengthRanges[tier%phasein.MaxTiers]
		tail := phasein.Window(payload, offset) >> 32 << (span.tailBits & 31) >> 32
		lengths[i], offset = span.shortest+uint32(tail), offset+uint64(span.tailBits)
	}
	s.offset = offset
	return nil
}

// next reads the phrases' prefixes, of a code with at most the given tiers.
func (s *sectionReader) next(tiers uint32) error {
	phrases := min(s.left, sectionPhrases)
	s.left -= phrases
	return s.readPrefixes(phrases, tiers)
}

func (s *sectionReader) readPrefixes(count int, tiers uint32) error {
	r := phasein.NewReader(s.payload, s.offset)
	var lengths [phasein.MaxTiers]int
	last, err := r.Read(phasein.FlatCode, phasein.MaxTiers)
	for tier := uint32(0); tier <= last && err == nil; tier++ {
		var length uint32
		length, err = r.Read(phasein.FlatCode, phasein.MaxPrefixLen+1)
		lengths[tier] = int(length)
	}
	if err != nil {
		return errCut
	}
	if last >= tiers || s.code.Reset(lengths[:last+1]...) != nil {
		return errPrefixes
	}
	s.tiers = s.tiers[:count]
	if r.ReadPrefixes(&s.code, s.tiers) != nil {
		return errCut
	}
	s.offset = r.Offset()
	return nil
}

func (s *sectionReader) endSection(lengthsTaken uint32) error {
	if lengthsTaken != s.lengthCount {
		return errLengthCount
	}
	return nil
}

// takeRun fills run from the payload's end.
func (s *sectionReader) takeRun(run []byte) error {
	rest := len(s.payload) - len(run)
	if rest < 0 {
		return errCut
	}
	copy(run, s.payload[rest:])
	s.payload = s.payload[:rest]
	return nil
}

// finish checks that the phrases have used up both the payload and the block.
func (s *sectionReader) finish(missing int) error {
	if missing != 0 {
		return errTooShort
	}
	return checkEnd(s.payload, s.offset)
}
