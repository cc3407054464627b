package classic

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/phasein"
)

// Code is a way to write the indices.
type Code uint8

// The codes. Zero is left for callers to mean "not chosen".
const (
	Auto   Code = iota + 1 // for the encoder only: the smallest for each block
	Fixed                  // ceil(lg N) bits, as in standard LZW
	Flat                   // floor(lg N) bits for the lowest indices, and one more for the rest
	Tree                   // Acharya and JáJá's
	Tiered                 // a Huffman codeword for a band of ages, then a flat code within it
)

// kind returns package phasein's name for Fixed, Flat or Tree.
func (c Code) kind() phasein.Kind {
	return [...]phasein.Kind{Fixed: phasein.FixedCode, Flat: phasein.FlatCode, Tree: phasein.TreeCode}[c]
}

// chooseCode returns the code for a block that begins with text. For Auto it
// encodes all of text with each code but Fixed, which never beats Flat.
func (e *Encoder) chooseCode(text []byte) Code {
	if e.wanted != Auto {
		return e.wanted
	}
	candidates := [...]Code{Flat, Tree, Tiered}
	var sizes [len(candidates)]int
	e.packer.begin(Tiered) // Only this code keeps anything from piece to piece.
	e.dictionary.reset(0)
	for start := 0; start < len(text); start += piece.MaxSize {
		end, before := min(start+piece.MaxSize, len(text)), e.dictionary.phrases()
		if e.sieve.Passes(text[start:end]) {
			e.dictionary.passOver(text, start, end, before)
			continue
		}
		indices := e.dictionary.parse(text, start, end)
		for i, code := range candidates {
			e.packer.code = code
			e.trial, _ = e.packer.pack(e.trial[:0], end-start, indices, before, e.dictionary.lifetime)
			sizes[i] += min(len(e.trial), piece.MaxPayload(end-start))
		}
	}
	return candidates[slices.Index(sizes[:], slices.Min(sizes[:]))]
}
