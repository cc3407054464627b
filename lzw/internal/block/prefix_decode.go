package block

import (
	"bytes"

	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/phasein"
)

type prefixDecoder struct {
	sections sectionReader
	expander expander
	// proven holds the source of each proven phrase, which is the phrase that
	// proved it.
	proven      []uint32
	provenCount uint32
	nextLength  uint32 // in the section
}

func (d *prefixDecoder) decode(text, payload []byte) error {
	s := &d.sections
	if err := s.begin(payload, len(text)-literals); err != nil {
		return err
	}
	d.expander.begin(text, s.room, s.room/2)
	d.proven, d.provenCount = memory.Roomy(d.proven, s.room, s.room/2), 0
	for s.left > 0 {
		if err := s.nextWithLengths(); err != nil {
			return err
		}
		if err := d.decodeSection(); err != nil {
			return err
		}
	}
	return s.finish(len(d.expander.room()))
}

func (d *prefixDecoder) decodeSection() error {
	s, x := &d.sections, &d.expander
	d.nextLength = 0
	for tiers := s.tiers; len(tiers) > 0; {
		if tiers[0] == runTier {
			length := s.lengths[d.nextLength]
			if length > uint32(len(x.room())) {
				return errTooLong
			} else if err := s.takeRun(x.room()[:length]); err != nil {
				return err
			}
			x.advance(length)
			tiers, d.nextLength = tiers[1:], d.nextLength+1
			continue
		}
		plain, _, _ := bytes.Cut(tiers[:min(len(tiers), batchSize)], []byte{runTier})
		if !d.unpack(plain) {
			return errIndex
		}
		d.resolve(plain)
		if err := x.expand(len(plain)); err != nil {
			return err
		}
		tiers = tiers[len(plain):]
	}
	return s.endSection(d.nextLength)
}

// tierRule lets one loop without branches serve all tiers but the run's. The
// tier of a phrase is as good as random, so a branch on it would often miss.
type tierRule struct {
	isEntry, isProven uint32 // all ones, or 0; subtracting one counts it
	band, keepNewest  uint32 // as in the function band
	literalCount      uint32 // the size of a literal's alphabet, or 0
	literalFlip       uint32 // turns a literal's index back into its tail
	firstSource       uint32
	_                 uint32 // pads a rule to a power of two
}

var tierRules = func() (rules [phasein.MaxTiers]tierRule) {
	const yes = 1<<32 - 1
	for tier := range uint32(firstListTier) {
		rules[tier] = tierRule{literalCount: 1 << literalBits, literalFlip: 1<<literalBits - 1, firstSource: tier << literalBits}
	}
	for band := range uint8(bands) {
		rule := tierRule{band: uint32(band)}
		if band < bands-1 {
			rule.keepNewest = yes
		}
		entry, proven := &rules[listTier(entryList, band)], &rules[listTier(provenList, band)]
		*entry, *proven = rule, rule
		entry.isEntry, entry.firstSource, proven.isProven = yes, literals, yes
	}
	return rules
}()

// unpack reads the tails into the batch's sources, but for a proven phrase it
// leaves the index in the proven list. It reports false for an empty band.
func (d *prefixDecoder) unpack(tiers []uint8) bool {
	payload, offset := d.sections.payload, d.sections.offset
	entries, proven := d.expander.phrases(), d.provenCount
	b := &d.expander.batch
	for i, tier := range tiers[:min(len(tiers), batchSize)] {
		rule := &tierRules[tier%phasein.MaxTiers]
		count := entries&rule.isEntry | proven&rule.isProven | rule.literalCount
		oldest := count >> (rule.band & 31)
		newest := oldest >> 1 & rule.keepNewest
		if oldest == 0 {
			return false
		}
		tail, used := phasein.DecodeFlat(phasein.Window(payload, offset), oldest-newest)
		offset += uint64(used)
		b.sources[i] = (count - 1 - newest - tail + rule.firstSource) ^ rule.literalFlip
		entries, proven = entries+1, proven-rule.isEntry
	}
	d.sections.offset = offset
	return true
}

// resolve gives the batch's entries their extensions and adds them to the
// proven list, and then finds the sources of its proven phrases.
func (d *prefixDecoder) resolve(tiers []uint8) {
	b := &d.expander.batch
	var entryPlaces, provenPlaces [batchSize]uint16
	var entries, reuses uint32
	for i, tier := range tiers {
		rule := &tierRules[tier%phasein.MaxTiers]
		entryPlaces[entries%batchSize], provenPlaces[reuses%batchSize] = uint16(i), uint16(i)
		entries, reuses = entries-rule.isEntry, reuses-rule.isProven
	}
	clear(b.extensions[:len(tiers)])
	firstSource := literals + d.expander.phrases()
	joining, lengths := d.proven[d.provenCount:][:entries], d.sections.lengths[d.nextLength:][:entries]
	for j, i := range entryPlaces[:entries] {
		joining[j], b.extensions[i%batchSize] = firstSource+uint32(i), lengths[j]
	}
	proven := d.proven
	for _, i := range provenPlaces[:reuses] {
		b.sources[i%batchSize] = proven[b.sources[i%batchSize]]
	}
	d.provenCount, d.nextLength = d.provenCount+entries, d.nextLength+entries
}
