package block

import (
	"errors"
	"slices"

	"github.com/plzw/plzw/phasein"
)

// The reference coders follow docs/format.md step by step and care nothing
// for speed. This file holds the parts that the methods share.

var errReference = errors.New("the reference decoder rejects the payload")

// symbol is one value of a tiered code.
type symbol struct {
	tier        int
	value, size uint32
}

// ageRange returns the ages [newest, oldest) of a band in a list of count.
func ageRange(band, count int) (newest, oldest int) {
	if band == 14 {
		return 0, count >> band
	}
	return count >> (band + 1), count >> band
}

// ageSymbol returns the symbol of a list's entry, with its band as the tier.
func ageSymbol(index, count int) symbol {
	for band, age := 0, count-1-index; ; band++ {
		if newest, oldest := ageRange(band, count); age >= newest {
			return symbol{band, uint32(age - newest), uint32(oldest - newest)}
		}
	}
}

func literalSymbol(b byte) symbol { return symbol{int(b / 32), uint32(b % 32), 32} }

// lengthRange returns the shortest length in a tier, and how many it has.
func lengthRange(tier int) (shortest, size int) {
	if tier < 8 {
		return tier + 1, 1
	}
	return 1<<(tier-5) + 1, 1 << (tier - 5)
}

func lengthSymbolOf(length int) symbol {
	for tier := 0; ; tier++ {
		if shortest, size := lengthRange(tier); length < shortest+size {
			return symbol{tier, uint32(length - shortest), uint32(size)}
		}
	}
}

type plainWriter struct{ phasein.Writer }

func (w *plainWriter) flat(value, size int) { must(w.Write(phasein.Flat(uint32(value), uint32(size)))) }

// batch writes symbols: their code's prefix lengths, their prefixes, their tails.
func (w *plainWriter) batch(symbols []symbol) {
	counts := make([]uint32, 64)
	for _, s := range symbols {
		counts[s.tier]++
	}
	var code phasein.Tiered
	must(code.Fit(counts))
	last := 63
	for code.PrefixLen(last) == 0 {
		last--
	}
	w.flat(last, 64)
	for tier := range last + 1 {
		w.flat(code.PrefixLen(tier), 11)
	}
	for _, s := range symbols {
		must(w.Write(code.Code(s.tier, 0, 1)))
	}
	for _, s := range symbols {
		w.flat(int(s.value), int(s.size))
	}
}

// plainReader remembers its first fault, and reads zeros from then on.
type plainReader struct {
	*phasein.Reader
	failed bool
}

func (r *plainReader) require(ok bool) bool {
	r.failed = r.failed || !ok
	return !r.failed
}

func (r *plainReader) read(kind phasein.Kind, size int) int {
	value, err := r.Read(kind, uint32(size))
	r.require(err == nil)
	return int(value)
}

func (r *plainReader) flat(size int) int { return r.read(phasein.FlatCode, size) }

// tiers reads a batch up to its tails.
func (r *plainReader) tiers(count, tierLimit int) []int {
	lengths := make([]int, r.flat(64)+1)
	for tier := range lengths {
		lengths[tier] = r.flat(11)
	}
	code, err := phasein.NewTiered(lengths...)
	r.require(err == nil && len(lengths) <= tierLimit)
	var tiers []int
	for noTails := slices.Repeat([]uint32{1}, 64); len(tiers) < count && !r.failed; {
		tier, _, err := r.ReadTiered(code, noTails)
		r.require(err == nil)
		tiers = append(tiers, tier)
	}
	return tiers
}

// index reads the tail of a band, and returns the entry's index in its list.
func (r *plainReader) index(band, count int) int {
	newest, oldest := ageRange(band, count)
	return count - 1 - newest - r.flat(oldest-newest)
}

// end returns the block if the bits fill exactly size bytes, padded with zeros.
func (r *plainReader) end(size int, block []byte, blockSize int) ([]byte, error) {
	padding := 8*size - int(r.Offset())
	if !r.require(padding >= 0 && padding < 8) || !r.require(r.flat(1<<padding) == 0 && len(block) == blockSize) {
		return nil, errReference
	}
	return block, nil
}
