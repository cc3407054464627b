package block

import (
	"errors"

	"github.com/plzw/plzw/phasein"
)

// classicBatch is how many indices are unpacked before they are expanded: few
// enough to stay in the first-level cache.
const classicBatch = 2048

type classicDecoder struct {
	sections sectionReader
	tiers    []uint8 // those of the current section that are not yet unpacked
	indices  []uint32
	// starts holds where each phrase starts in the text, after the single bytes
	// and a spare. An entry is one phrase and the first byte of the next.
	starts []uint32
}

const firstStart = literals + 1

func (d *classicDecoder) decode(text, payload []byte, scheme Scheme) error {
	s := &d.sections
	if err := s.begin(payload, len(text)-literals); err != nil {
		return err
	}
	left, life := s.left, lifetime(scheme.Bits)
	d.indices, d.tiers = sized(d.indices, min(left, classicBatch)), nil
	d.starts = sized(d.starts, firstStart+min(left, life)+1)
	for i := range uint32(firstStart) {
		d.starts[i] = i
	}
	at := uint32(literals)
	for entries := 0; left > 0; entries %= life {
		indices, err := d.unpack(d.indices[:min(left, life-entries, classicBatch)], uint32(entries), scheme.Code)
		if err != nil {
			return err
		}
		if at, err = expandClassic(text, at, d.starts[:firstStart+entries+len(indices)], indices); err != nil {
			return err
		}
		left, entries = left-len(indices), entries+len(indices)
	}
	return s.finish(len(text) - int(at))
}

// unpack reads as many of the next indices as it conveniently can.
func (d *classicDecoder) unpack(indices []uint32, entries uint32, code Code) ([]uint32, error) {
	if code == Tiered {
		return d.unpackTiered(indices, entries)
	}
	r := phasein.NewReader(d.sections.payload, d.sections.offset)
	if err := r.ReadGrowing(code.kind(), indices, literals+entries); errors.Is(err, phasein.ErrRange) {
		return nil, errIndex
	} else if err != nil {
		return nil, errCut
	}
	d.sections.offset = r.Offset()
	return indices, nil
}

func (d *classicDecoder) unpackTiered(indices []uint32, entries uint32) ([]uint32, error) {
	s := &d.sections
	if len(d.tiers) == 0 {
		if err := s.next(classicTiers); err != nil {
			return nil, err
		}
		d.tiers = s.tiers
	}
	indices = indices[:min(len(indices), len(d.tiers))]
	payload, offset := s.payload, s.offset
	for i, tier := range d.tiers[:len(indices)] {
		window := phasein.Window(payload, offset)
		if tier == literalTier {
			indices[i], offset = uint32(window>>56), offset+8
			continue
		}
		count := entries + uint32(i)
		newest, size := band(uint32(tier-1), count)
		if size == 0 {
			return nil, errIndex
		}
		tail, used := phasein.DecodeFlat(window, size)
		indices[i], offset = literals+count-1-newest-tail, offset+uint64(used)
	}
	s.offset, d.tiers = offset, d.tiers[len(indices):]
	return indices, nil
}

// expandClassic writes the phrases of indices from a position on, noting their
// starts at the end of starts, and returns the position after them.
func expandClassic(text []byte, at uint32, starts, indices []uint32) (uint32, error) {
	end, text := uint32(len(text)), text[:len(text)+Slack]
	newStarts := starts[len(starts)-len(indices):]
	for i, index := range indices {
		newStarts[i] = at
		isEntry := (literals - 1 - index) >> 31
		from := starts[index+isEntry]
		length := starts[index+isEntry+1] - from + isEntry
		if length > end-at {
			return 0, errTooLong
		}
		if length <= min(shortPhrase, at-from) {
			copyShort(text, at, from)
		} else {
			copyLong(text, at, from, length)
		}
		at += length
	}
	return at, nil
}
