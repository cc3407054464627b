package block

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/phasein"
)

// In the tiered code, classic has the literals' tiers and then one for each band.
const classicTiers = firstListTier + bands

type classicEncoder struct {
	parser  classicParser
	indices []uint32
	section sectionWriter
	trial   []byte
}

func (e *classicEncoder) encode(dst, data []byte, scheme Scheme) ([]byte, Code) {
	e.indices = e.parser.parse(memory.Sized(e.indices, len(data))[:0], data, scheme.Bits)
	if scheme.Code != Auto {
		return e.pack(dst, scheme.Code, scheme.Bits), scheme.Code
	}
	// The fixed code never beats the flat one.
	best := Flat
	dst = e.pack(dst, best, scheme.Bits)
	for _, code := range [...]Code{Tree, Tiered} {
		if e.trial = e.pack(e.trial, code, scheme.Bits); len(e.trial) < len(dst) {
			dst, best = append(dst[:0], e.trial...), code
		}
	}
	return dst, best
}

func (e *classicEncoder) pack(dst []byte, code Code, dictionaryBits int) []byte {
	if code == Tiered {
		return e.packTiered(dst, dictionaryBits)
	}
	w := phasein.NewWriter(dst, 8*countSize)
	for indices := range slices.Chunk(e.indices, lifetime(dictionaryBits)) {
		// Batches keep down the room that the Writer reserves.
		for done := 0; done < len(indices); done += sectionPhrases {
			must(w.WriteGrowing(code.kind(), indices[done:min(done+sectionPhrases, len(indices))], uint32(literals+done)))
		}
	}
	return putCount(w.Bytes(), len(e.indices))
}

func (e *classicEncoder) packTiered(dst []byte, dictionaryBits int) []byte {
	e.section.begin(dst, len(e.indices), false)
	for indices := range slices.Chunk(e.indices, lifetime(dictionaryBits)) {
		for entries, index := range indices {
			if index < literals {
				e.section.addPhrase(literalCode(byte(index)))
			} else {
				band, tail := ageCode(index-literals, uint32(entries))
				e.section.addPhrase(firstListTier+band, tail)
			}
		}
	}
	return e.section.finish()
}

// kind returns package phasein's name for a code other than Tiered.
func (c Code) kind() phasein.Kind {
	return [...]phasein.Kind{Fixed: phasein.FixedCode, Flat: phasein.FlatCode, Tree: phasein.TreeCode}[c]
}
