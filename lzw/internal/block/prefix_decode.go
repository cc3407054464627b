package block

import "github.com/plzw/plzw/phasein"

type prefixDecoder struct {
	sections sectionReader
	// bounds holds where phrases start and end in the text: a pair for each
	// single byte; then the start of every phrase, which is also the end of the
	// one before; then a pair for each proven phrase.
	bounds      []uint32
	provenStart uint32 // in bounds
	counts      [2]uint32
	references  []reference
}

// reference is a phrase before it is expanded.
type reference struct {
	pair      uint32 // in bounds, or runPair
	extension uint32
}

const (
	entryStart = 2 * literals
	runPair    = 0 // the pairs of the single bytes begin at 2*0+1
)

func (d *prefixDecoder) decode(text, payload []byte) error {
	s := &d.sections
	if err := s.begin(payload, len(text)-literals); err != nil {
		return err
	}
	d.provenStart, d.counts = uint32(entryStart+s.left+1), [2]uint32{}
	d.bounds = sized(d.bounds, entryStart+3*(s.left+1))
	for i := range uint32(literals + 1) {
		d.bounds[i] = i
	}
	d.bounds[entryStart] = literals
	for s.left > 0 {
		if err := s.nextWithLengths(); err != nil {
			return err
		}
		if err := d.expandSection(text); err != nil {
			return err
		}
	}
	return s.finish(len(text) - int(d.bounds[entryStart+d.counts[entryList]]))
}

func (d *prefixDecoder) expandSection(text []byte) error {
	s := &d.sections
	bounds, lengths, payload, offset := d.bounds, s.lengths, s.payload, s.offset
	entries, proven := d.counts[entryList], d.counts[provenList]
	at, end := bounds[entryStart+entries], uint32(len(text))
	text = text[:len(text)+Slack]
	nextLength := uint32(0)
	for _, tier := range s.tiers {
		window := phasein.Window(payload, offset)
		var length uint32
		if tier >= firstListTier {
			isProven := uint32(tier & 1)
			count := entries ^ (entries^proven)&-isProven
			newest, size := band(tierBand(tier), count)
			if size == 0 {
				return errIndex
			}
			tail, used := phasein.DecodeFlat(window, size)
			offset += uint64(used)
			index := count - 1 - newest - tail
			pair := entryStart + index + (index+d.provenStart-entryStart)&-isProven
			from := bounds[pair]
			length = bounds[pair+1] - from + lengths[nextLength]&(isProven-1)
			if length > end-at {
				return errTooLong
			}
			bounds[d.provenStart+2*proven], bounds[d.provenStart+2*proven+1] = from, from+length
			nextLength, proven = nextLength+1-isProven, proven+1-isProven
			if length <= min(shortPhrase, at-from) {
				copyShort(text, at, from)
			} else {
				copyLong(text, at, from, length)
			}
		} else if tier == literalTier {
			if at == end {
				return errTooLong
			}
			text[at], length, offset = byte(window>>56), 1, offset+8
		} else {
			if length, nextLength = lengths[nextLength], nextLength+1; length > end-at {
				return errTooLong
			}
			if err := s.takeRun(text[at : at+length]); err != nil {
				return err
			}
		}
		at, entries = at+length, entries+1
		bounds[entryStart+entries] = at
	}
	s.offset, d.counts = offset, [2]uint32{entries, proven}
	return nil
}
