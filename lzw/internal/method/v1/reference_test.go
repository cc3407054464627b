package v1

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/phrase/phrasetest"
)

// The reference coders follow docs/format/v1.md step by step, and care nothing
// for speed.

// plainLists is the dictionary of the prefix method, or that of one context.
type plainLists struct {
	entries []plainEntry
	proven  []string
}

type plainEntry struct{ start, length int }

type plainDictionary [256]plainLists

// after returns the lists for the phrase that follows text.
func (d *plainDictionary) after(text []byte, contexts bool) *plainLists {
	if !contexts || len(text) == 0 {
		return &d[0]
	}
	return &d[text[len(text)-1]]
}

// lengthRange returns the shortest length in a tier, and how many it has.
func lengthRange(tier int) (shortest, size int) {
	if tier < 8 {
		return tier + 1, 1
	}
	return 1<<(tier-5) + 1, 1 << (tier - 5)
}

// symbols is a phrase's symbol, and then its length's if it has one.
type symbols []phrasetest.Symbol

func lengthSymbol(length int) phrasetest.Symbol {
	for tier := 0; ; tier++ {
		if shortest, size := lengthRange(tier); length < shortest+size {
			return phrasetest.Symbol{Tier: tier, Tail: length - shortest, Size: size}
		}
	}
}

func literal(b byte) symbols { return symbols{phrasetest.Literal(b)} }

func run(length int) symbols { return symbols{{Tier: 38, Size: 1}, lengthSymbol(length)} }

func entry(number, count, extension int) symbols {
	s := phrasetest.Item(number, count)
	s.Tier = 8 + 2*s.Tier
	return symbols{s, lengthSymbol(extension)}
}

func proven(number, count int) symbols {
	s := phrasetest.Item(number, count)
	s.Tier = 9 + 2*s.Tier
	return symbols{s}
}

// referenceEncode tries every entry for each phrase and takes the longest. So
// that there are runs, one of up to 12 bytes stands for each literal above 0xEF.
func referenceEncode(text []byte, contexts bool) []byte {
	var dictionary plainDictionary
	var phrases []symbols
	var runs []byte
	for at := 0; at < len(text); {
		lists := dictionary.after(text[:at], contexts)
		length, best := 1, -1
		for number, e := range lists.entries {
			same := 0
			for at+same < len(text) && text[e.start+same] == text[at+same] {
				same++
			}
			if same > length && same > e.length {
				length, best = same, number
			}
		}
		phrase := string(text[at : at+length])
		switch number := slices.Index(lists.proven, phrase); {
		case number >= 0:
			phrases = append(phrases, proven(number, len(lists.proven)))
		case best >= 0:
			phrases = append(phrases, entry(best, len(lists.entries), length-lists.entries[best].length))
			lists.proven = append(lists.proven, phrase)
		case text[at] > 0xEF:
			length = min(1+at%12, len(text)-at)
			phrases, runs = append(phrases, run(length)), slices.Concat(text[at:at+length], runs)
		default:
			phrases = append(phrases, literal(text[at]))
			if contexts && len(lists.proven) < 256 {
				lists.proven = append(lists.proven, phrase)
			}
		}
		lists.entries = append(lists.entries, plainEntry{at, length})
		at += length
	}
	return append(referencePack(phrases...), runs...)
}

// referencePack returns a payload up to its runs.
func referencePack(phrases ...symbols) []byte {
	var w phrasetest.Writer
	w.Flat(len(phrases)-1, 1<<24)
	for section := range slices.Chunk(phrases, 8192) {
		var own, lengths symbols
		for _, phrase := range section {
			own, lengths = append(own, phrase[0]), append(lengths, phrase[1:]...)
		}
		w.Flat(len(lengths), len(own)+1)
		if len(lengths) > 0 {
			w.Batch(lengths)
		}
		w.Batch(own)
	}
	return w.Bytes()
}

// referenceDecode returns the size bytes of a block, or nil if it breaks a rule.
func referenceDecode(payload []byte, size int, contexts bool) []byte {
	r := phrasetest.NewReader(payload)
	var dictionary plainDictionary
	var text []byte
	runs := len(payload) // where the runs taken so far begin
	for left := r.Flat(1<<24) + 1; left > 0 && !r.Failed; left -= 8192 {
		var lengths []int
		if count := r.Flat(min(left, 8192) + 1); count > 0 {
			for _, tier := range r.Tiers(r.Table(29), count) {
				shortest, size := lengthRange(tier)
				lengths = append(lengths, shortest+r.Flat(size))
			}
		}
		for _, tier := range r.Tiers(r.Table(39), min(left, 8192)) {
			lists, start, length := dictionary.after(text, contexts), len(text), 0
			if tier >= 8 && tier%2 == 0 && r.Require(len(lengths) > 0) {
				length, lengths = lengths[0], lengths[1:]
			}
			switch {
			case !r.Require(start+length <= size):
			case tier < 8:
				text = append(text, byte(32*tier+r.Flat(32)))
				if contexts && len(lists.proven) < 256 {
					lists.proven = append(lists.proven, string(text[start:]))
				}
			case tier == 38:
				runs -= length
				if r.Require(runs >= 0) {
					text = append(text, payload[runs:runs+length]...)
				}
			case tier%2 == 0:
				if number := r.Item(tier/2-4, len(lists.entries)); !r.Failed {
					for i := range lists.entries[number].length + length {
						text = append(text, text[lists.entries[number].start+i])
					}
					lists.proven = append(lists.proven, string(text[start:]))
				}
			default:
				if number := r.Item(tier/2-4, len(lists.proven)); !r.Failed {
					text = append(text, lists.proven[number]...)
				}
			}
			lists.entries = append(lists.entries, plainEntry{start, len(text) - start})
		}
		r.Require(len(lengths) == 0)
	}
	if !r.End(runs) || len(text) != size {
		return nil
	}
	return text
}
