package train

import (
	"cmp"
	"context"
	"slices"

	"github.com/plzw/plzw/lzw/internal/method/preset"
)

// lesson is the samples that the entries and codes are learnt from, and their latest parse.
type lesson struct {
	samples
	stretches []stretch
	origins   []int32 // of the text's bytes
	steps     []step
	bands     preset.Counts
	encoder   preset.Encoder
}

// step is a step of a sample.
type step struct {
	preset.Step
	at     int32 // in the samples' bytes
	use    preset.Use
	first  bool  // of its sample
	symbol uint8 // set once the entries are chosen
}

// parse parses the samples.
func (l *lesson) parse(ctx context.Context, d *preset.Dictionary) {
	l.encoder.Dictionary, l.encoder.Parser = d, preset.Parser{Hops: 4, TriesNext: true}
	l.steps, l.bands = l.steps[:0], preset.Counts{}
	for _, sample := range l.stretches {
		if ctx.Err() != nil {
			return
		}
		at, use := sample.start, preset.AfterPhrase
		before := len(l.steps)
		for _, s := range l.encoder.Parse(l.bytes[sample.start:sample.end], 0, sample.size()) {
			done := uint32(at - sample.start)
			if s.Kind == preset.Repeat {
				l.bands[preset.BandOf(uint32(len(d.Text))+done-s.From, done)]++
			}
			if !l.copiesItself(s, at) {
				l.steps = append(l.steps, step{Step: s, at: int32(at), use: use, first: len(l.steps) == before})
			}
			at, use = at+int(s.Length), preset.AfterPhrase
			if s.Kind == preset.Run {
				use = preset.AfterRun
			}
		}
	}
}

// copiesItself reports whether a step names the very bytes that the text took from its sample.
func (l *lesson) copiesItself(s preset.Step, at int) bool {
	middle := int(s.From + s.Length/2)
	return s.Kind != preset.Run && s.Kind != preset.Whole && middle < len(l.origins) &&
		int(l.origins[middle]) == at+int(s.Length/2)
}

// gains reports whether the steps take clearly fewer bits than their bytes, at a rough count.
func (l *lesson) gains(m *preset.Model) bool {
	const phraseBits, clearly = 24, 50 // the latter means by one part in so many
	var plain, coded int64
	for i, s := range l.steps {
		plain += 8 * int64(s.Length)
		if s.Kind != preset.Run {
			coded += phraseBits
		}
		for _, b := range l.literals(&l.steps[i]) {
			coded += int64(m.BaseLiterals[b])
		}
	}
	return coded <= plain-plain/clearly
}

// prospect is a phrase of the text that may become an entry.
type prospect struct {
	preset.Entry
	uses   int32
	number int32 // among the new entries, or -1
}

// leastUses is how often a phrase must be used to become an entry.
const leastUses = 2

// countPhrases returns the phrases of the text that the steps use, and which one each step uses, or -1.
func (l *lesson) countPhrases(m *preset.Model) (all []prospect, used []int32) {
	text, byPhrase := string(m.Text), make(map[string]int32, len(l.steps)/2)
	used = make([]int32, len(l.steps))
	for i, s := range l.steps {
		used[i] = -1
		if s.Kind != preset.Whole && s.Kind != preset.Excerpt || s.Length > preset.MaxEntry {
			continue
		}
		phrase := text[s.From:][:s.Length]
		number, known := byPhrase[phrase]
		if !known {
			number = int32(len(all))
			byPhrase[phrase] = number
			e := preset.Entry{Start: s.From, Length: uint16(s.Length), State: stateAfter(&s, m)}
			all = append(all, prospect{Entry: e, number: -1})
		}
		used[i] = number
		all[number].uses++
	}
	return all, used
}

// chooseEntries replaces the model's entries with the phrases that are used most, within a budget of
// bits, and rewrites the steps to use them.
func (l *lesson) chooseEntries(m *preset.Model, budget int) {
	all, used := l.countPhrases(m)
	var ranked []*prospect
	for i := range all {
		if all[i].uses >= leastUses {
			ranked = append(ranked, &all[i])
		}
	}
	slices.SortFunc(ranked, func(a, b *prospect) int {
		return cmp.Or(cmp.Compare(b.uses, a.uses), cmp.Compare(a.Start, b.Start), cmp.Compare(a.Length, b.Length))
	})
	m.Entries = nil
	for number, chosen := range ranked[:min(len(ranked), preset.MaxEntries)] {
		budget -= chosen.Bits(len(m.Text), len(m.States))
		if budget < 0 {
			break
		}
		chosen.number, m.Entries = int32(number), append(m.Entries, chosen.Entry)
	}
	for i := range l.steps {
		s := &l.steps[i]
		if used[i] >= 0 && all[used[i]].number >= 0 {
			s.Kind, s.Entry = preset.Whole, uint16(all[used[i]].number)
		} else if s.Kind == preset.Whole {
			s.Kind = preset.Excerpt
		}
		s.symbol = s.Symbol()
	}
}
