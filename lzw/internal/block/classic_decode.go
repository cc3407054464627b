package block

import "github.com/plzw/plzw/phasein"

type classicDecoder struct{ starts []uint32 }

func (d *classicDecoder) decode(text, payload []byte, scheme Scheme) error {
	r := phasein.NewReader(payload, 0)
	d.starts = d.starts[:0]
	for at := literals; at < len(text); {
		if len(d.starts) == 1<<scheme.Bits-literals+1 {
			d.starts = d.starts[:0]
		}
		index, err := r.Read(phasein.Kind(scheme.Code-Fixed), uint32(literals+len(d.starts)))
		if err != nil {
			return errCut
		}
		d.starts = append(d.starts, uint32(at))
		from, length := int(index), 1
		if index >= literals {
			from = int(d.starts[index-literals])
			length = int(d.starts[index-literals+1]) - from + 1
		}
		if at+length > len(text) {
			return errTooLong
		}
		for i := range length {
			text[at+i] = text[from+i]
		}
		at += length
	}
	return nil
}
