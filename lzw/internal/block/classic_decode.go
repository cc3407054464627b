package block

import (
	"errors"

	"github.com/plzw/plzw/phasein"
)

type classicDecoder struct {
	sections sectionReader
	tiers    []uint8 // those of the current section that are not yet unpacked
	expander expander
}

func (d *classicDecoder) decode(text, payload []byte, scheme Scheme) error {
	s, x := &d.sections, &d.expander
	if err := s.begin(payload, len(text)-literals); err != nil {
		return err
	}
	left, life := s.left, lifetime(scheme.Bits)
	x.begin(text, min(left, life), life)
	// Every entry is a phrase and the byte that followed it.
	for i := range min(left, batchSize) {
		x.batch.extensions[i] = 1
	}
	for d.tiers = nil; left > 0; {
		if int(x.phrases()) == life {
			x.forget()
		}
		indices, err := d.unpack(x.batch.sources[:min(left, life-int(x.phrases()), batchSize)], x.phrases(), scheme.Code)
		if err != nil {
			return err
		}
		if err := x.expand(len(indices)); err != nil {
			return err
		}
		left -= len(indices)
	}
	return s.finish(len(x.room()))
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
		if tier < firstListTier {
			indices[i], offset = uint32(decodeLiteral(tier, window)), offset+literalBits
			continue
		}
		count := entries + uint32(i)
		newest, size := band(uint32(tier-firstListTier), count)
		if size == 0 {
			return nil, errIndex
		}
		tail, used := phasein.DecodeFlat(window, size)
		indices[i], offset = literals+count-1-newest-tail, offset+uint64(used)
	}
	s.offset, d.tiers = offset, d.tiers[len(indices):]
	return indices, nil
}
