// Package finder is the interface between the search in package transform and
// the transforms that take spans apart: records, tables and slots.
package finder

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// MinSpan is the fewest bytes in which a layout is looked for.
const MinSpan = 2 << 10

// Probe reports whether data, of at least MinSpan bytes, begins with what is worth a Find.
// It runs on all kinds of data, so it takes a few microseconds and allocates nothing.
type Probe func(data []byte) bool

// Finder offers ways to take spans apart. It leaves the choice to the search's trial.
// An offer is valid until the next call of the method that made it.
type Finder interface {
	// Find offers spans around s.Bytes[at], where the probe has seen something.
	// It also returns how far the bytes are of one sort, so that they are not searched again.
	Find(s *Scene, at int) (offers []Offer, end int)
	// Resume offers the start of s.Bytes in the layout that was last kept, as far as that fits.
	// The span that had it ended so many bytes earlier.
	Resume(s *Scene, gap int) (offer Offer, ok bool)
	// Reset forgets the spans that have been kept, since the decoder will not have them.
	Reset()
}

// Scene is what a Finder is shown.
type Scene struct {
	// Bytes is the part of a piece that is in no span yet. It has [piece.Slack].
	Bytes []byte
	// Thorough says that the level trades time for size.
	Thorough bool
	// NoAdditions says that no offer may be an Addition.
	NoAdditions bool
	// Parser prices samples.
	Parser *estimate.Parser
	// Columns may take a sample, if it is rewound after that.
	Columns *column.Writer
	// Resumed is the offer from a Resume that those of Find will meet, or else zero. Find need not repeat it.
	Resumed Offer
	// Budget is the work that the search may still do. Find subtracts its own, even below zero.
	Budget Work
}

// EnoughLead is how much, in percent, a layout must gain on a likelier one.
const EnoughLead = 1

// Price estimates what the method would make of some text, and pays for that from the budget.
func (s *Scene) Price(text []byte) estimate.Price {
	if len(text) == 0 {
		return 0
	}
	s.Budget -= Work(len(text) * 3 / 8)
	return s.Parser.Price(text, 0)
}

// PriceApart is Price for regrouped text, with so many bytes of side data.
func (s *Scene) PriceApart(text []byte, side int) estimate.Price {
	// The parser is too kind to such text, by about a sixteenth and the Huffman codes that its groups need.
	const leastCodes, mostCodes, textPerCodeByte = 8, 160, 32
	codes := min(leastCodes+len(text)/textPerCodeByte, mostCodes)
	return s.Price(text)*17/16 + estimate.Price(side+codes)*estimate.Byte
}

// Work is time, counted so that the output does not depend on the machine.
// Its unit is what the default level takes over a byte of text.
type Work int

// Offer is a span, Bytes[From:To] of a Scene, with a way to take it apart.
type Offer struct {
	From, To int
	Layout   Layout
	// Work is about what one Encode of the span takes.
	Work Work
	// Addition says that the layout is not in the first edition of the format.
	Addition bool
}

// Layout takes a span apart.
type Layout interface {
	// Encode writes the span's columns. It may be called again, and its output may be thrown away.
	Encode(out *column.Writer, span []byte)
	// Write describes the layout, as the last Encode has left it.
	Write(out *bitio.Writer)
	// Keep says that the last Encode stands. Only here may a Finder change what it carries to the next span.
	Keep(span []byte)
}
