// Package phrasetest is for tests. It holds what the reference coders of packages
// classic and v1 share: plain bit I/O and tiered batches, which follow
// docs/format/classic.md step by step and care nothing for speed.
package phrasetest

import (
	"slices"

	"github.com/plzw/plzw/phasein"
)

// Symbol is a tier and a tail, which is one of Size values.
type Symbol struct{ Tier, Tail, Size int }

// Literal returns the symbol of a single byte.
func Literal(b byte) Symbol { return Symbol{int(b / 32), int(b % 32), 32} }

// ages returns the ages [newest, limit) of a band in a list of count items.
func ages(band, count int) (newest, limit int) {
	if band == 14 {
		return 0, count >> band
	}
	return count >> (band + 1), count >> band
}

// Item returns the symbol of an item in a list of count, with its band as the tier.
func Item(number, count int) Symbol {
	for band, age := 0, count-1-number; ; band++ {
		if newest, limit := ages(band, count); age >= newest {
			return Symbol{band, age - newest, limit - newest}
		}
	}
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

// Fit returns the codeword lengths that suit symbols best.
func Fit(symbols []Symbol) (lengths []int) {
	counts := make([]uint32, 64)
	for _, s := range symbols {
		counts[s.Tier]++
	}
	var code phasein.Tiered
	must(code.Fit(counts))
	for tier := range counts {
		lengths = append(lengths, code.PrefixLen(tier))
	}
	for lengths[len(lengths)-1] == 0 {
		lengths = lengths[:len(lengths)-1]
	}
	return lengths
}

// Writer writes a payload. It panics on a value that has no code.
type Writer struct{ phasein.Writer }

// Put writes one of size values in the given kind of code.
func (w *Writer) Put(kind phasein.Kind, value, size int) {
	must(w.Write(kind.Code(uint32(value), uint32(size))))
}

// Flat writes one of size values in the flat code.
func (w *Writer) Flat(value, size int) { w.Put(phasein.FlatCode, value, size) }

// Table writes codeword lengths, whether or not they form a code.
func (w *Writer) Table(lengths []int) {
	w.Flat(len(lengths)-1, 64)
	for _, length := range lengths {
		w.Flat(length, 11)
	}
}

// Symbols writes the codewords of symbols, and then their tails.
func (w *Writer) Symbols(lengths []int, symbols []Symbol) {
	code, err := phasein.NewTiered(lengths...)
	must(err)
	for _, s := range symbols {
		must(w.Write(code.Code(s.Tier, 0, 1)))
	}
	for _, s := range symbols {
		w.Flat(s.Tail, s.Size)
	}
}

// Batch writes a table that suits symbols, and then the symbols.
func (w *Writer) Batch(symbols []Symbol) {
	lengths := Fit(symbols)
	w.Table(lengths)
	w.Symbols(lengths, symbols)
}

// Reader reads a payload, and remembers whether it has broken a rule.
type Reader struct {
	bits   *phasein.Reader
	Failed bool
}

// NewReader returns a Reader at the start of payload.
func NewReader(payload []byte) *Reader { return &Reader{bits: phasein.NewReader(payload, 0)} }

// Require notes a rule, and reports whether all have held so far.
func (r *Reader) Require(ok bool) bool {
	r.Failed = r.Failed || !ok
	return !r.Failed
}

// Get reads one of size values in the given kind of code.
func (r *Reader) Get(kind phasein.Kind, size int) int {
	value, err := r.bits.Read(kind, uint32(size))
	r.Require(err == nil)
	return int(value)
}

// Flat reads one of size values in the flat code.
func (r *Reader) Flat(size int) int { return r.Get(phasein.FlatCode, size) }

// Table reads the codeword lengths of at most limit tiers.
func (r *Reader) Table(limit int) []int {
	lengths := make([]int, r.Flat(64)+1)
	for tier := range lengths {
		lengths[tier] = r.Flat(11)
	}
	r.Require(len(lengths) <= limit)
	return lengths
}

// Tiers reads count codewords, or fewer if a rule is broken.
func (r *Reader) Tiers(lengths []int, count int) (tiers []int) {
	code, err := phasein.NewTiered(lengths...)
	for noTails := slices.Repeat([]uint32{1}, 64); r.Require(err == nil) && len(tiers) < count; {
		var tier int
		tier, _, err = r.bits.ReadTiered(code, noTails)
		tiers = append(tiers, tier)
	}
	return tiers
}

// Item reads the tail of a band, and returns the item's number in a list of count.
func (r *Reader) Item(band, count int) int {
	newest, limit := ages(band, count)
	return count - 1 - newest - r.Flat(limit-newest)
}

// End requires that the bits fill exactly size bytes, padded with zeros, and
// reports whether every rule has held.
func (r *Reader) End(size int) bool {
	padding := 8*size - int(r.bits.Offset())
	return r.Require(padding >= 0 && padding < 8) && r.Require(r.Flat(1<<padding) == 0)
}
