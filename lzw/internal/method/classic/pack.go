package classic

import (
	"github.com/plzw/plzw/lzw/internal/basics/phrase"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/phasein"
)

// packer writes indices in a block's code.
type packer struct {
	code   Code
	tiered tieredPacker
}

func (p *packer) begin(code Code) {
	p.code = code
	if code == Tiered {
		p.tiered.begin()
	}
}

// pack appends the payload of a piece of size bytes, whose indices follow the
// given number of phrases since a reset. It reports whether the payload is short
// enough to use; if not, the next one does not depend on it.
//
// A payload a few bytes longer than its piece is still used. Otherwise short
// pieces could all be written plain, and the dictionary would never learn.
func (p *packer) pack(dst []byte, size int, indices []uint32, before, lifetime int) (packed []byte, ok bool) {
	w := openPayload(dst, len(indices), size)
	fits := func() bool { return len(w.Bytes())-len(dst) <= piece.MaxPayload(size) }
	if p.code == Tiered {
		saved := p.tiered.model
		p.tiered.pack(&w, indices, before, lifetime)
		if !fits() {
			p.tiered.model = saved
		}
		return w.Bytes(), fits()
	}
	for len(indices) > 0 && fits() {
		// Batches keep down the room that the Writer reserves.
		count := min(len(indices), lifetime-before, phrase.Section)
		must(w.WriteGrowing(p.code.kind(), indices[:count], uint32(literals+before)))
		indices, before = indices[count:], (before+count)%lifetime
	}
	return w.Bytes(), fits()
}

// openPayload starts a payload with its count of phrases, which is 0 for a plain piece.
func openPayload(dst []byte, count, size int) phasein.Writer {
	w := *phasein.NewWriter(dst, 8*uint64(len(dst)))
	must(w.Write(phasein.Flat(uint32(count), uint32(size+1))))
	return w
}

// appendPlain appends the payload that holds data as it is.
func appendPlain(dst, data []byte) []byte {
	w := openPayload(dst, 0, len(data))
	return append(w.Bytes(), data...)
}

// must stops an encoder that has broken its own invariants, before it can
// write a payload that does not decode. No input leads here.
func must(err error) {
	if err != nil {
		panic("lzw: internal error: " + err.Error())
	}
}
