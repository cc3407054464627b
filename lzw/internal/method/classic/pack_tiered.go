package classic

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/phrase"
	"github.com/plzw/plzw/phasein"
)

// The tiered code has the literals' tiers, and then one for each band of ages.
const tierCount = phrase.LiteralTiers + phrase.Bands

// firstLengths are the codeword lengths with which a block begins, so that a
// short piece needs no table. They favour printable bytes and the wide bands.
var firstLengths = [tierCount]int{
	5, 3, 3, 3, 6, 6, 6, 6,
	4, 4, 4, 4, 5, 5, 5, 5, 5, 5, 5, 6, 6, 6, 6,
}

// fitInterval is how many phrases pass before new codewords are considered.
// Fitting them for every short piece would take longer than coding it.
const fitInterval = 256

// tieredPacker writes indices in the tiered code, a section at a time.
type tieredPacker struct {
	model tieredModel
	tiers []uint8
	tails []phasein.Code
}

// tieredModel is what the tiered code keeps from one section to the next.
type tieredModel struct {
	code     phasein.Tiered
	counts   [tierCount]uint32 // of the recent phrases
	counted  int               // their sum
	sinceFit int               // phrases
}

func (p *tieredPacker) begin() {
	p.model = tieredModel{}
	must(p.model.code.Reset(firstLengths[:]...))
}

func (p *tieredPacker) pack(w *phasein.Writer, indices []uint32, before, lifetime int) {
	for section := range slices.Chunk(indices, phrase.Section) {
		p.tiers, p.tails = memory.Sized(p.tiers, len(section)), memory.Sized(p.tails, len(section))
		for i, index := range section {
			p.tiers[i], p.tails[i] = tierAndTail(index, uint32(before))
			before++
			if before == lifetime {
				before = 0
			}
		}
		var room [1 + tierCount]phasein.Code
		table := p.model.update(room[:0], p.tiers)
		must(w.Write(phasein.Fixed(uint32(min(len(table), 1)), 2)))
		must(w.Write(table...))
		must(w.WritePrefixes(&p.model.code, p.tiers))
		must(w.Write(p.tails...))
	}
}

// tierAndTail splits the index of the phrase that has the given number.
func tierAndTail(index, number uint32) (uint8, phasein.Code) {
	if index < literals {
		return uint8(index >> phrase.LiteralBits), phasein.Fixed(index%(1<<phrase.LiteralBits), 1<<phrase.LiteralBits)
	}
	age := literals + number - 1 - index
	band := phrase.BandOf(age, number)
	newest, ages := phrase.Band(band, number)
	return uint8(phrase.LiteralTiers + band), phasein.Flat(age-newest, ages)
}

// update counts a section's tiers. If the section needs new codewords, or the
// recent phrases would have repaid them, it adopts them and appends their table.
func (m *tieredModel) update(table []phasein.Code, section []uint8) []phasein.Code {
	if m.counted >= phrase.Section {
		m.counts, m.counted = [tierCount]uint32{}, 0
	}
	for _, tier := range section {
		m.counts[tier]++
	}
	m.counted, m.sinceFit = m.counted+len(section), m.sinceFit+len(section)
	oldBits, usable := m.bitsWith(&m.code)
	if usable && m.sinceFit < fitInterval {
		return table
	}
	m.sinceFit = 0

	weights := m.counts
	if len(section) < fitInterval {
		// More short sections are likely, and none should force a table for a rare tier.
		for tier := range weights {
			weights[tier]++
		}
	}
	var fitted phasein.Tiered
	must(fitted.Fit(weights[:]))
	newTable := phrase.AppendLengths(table, &fitted)
	newBits, _ := m.bitsWith(&fitted)
	for _, code := range newTable {
		newBits += code.Len()
	}
	if usable && oldBits <= newBits {
		return table
	}
	*m = tieredModel{code: fitted}
	return newTable
}

// bitsWith returns what the recent phrases' codewords take in code, and whether
// code has them all.
func (m *tieredModel) bitsWith(code *phasein.Tiered) (bits int, usable bool) {
	for tier, count := range m.counts {
		length := code.PrefixLen(tier)
		if count > 0 && length == 0 {
			return 0, false
		}
		bits += int(count) * length
	}
	return bits, true
}
