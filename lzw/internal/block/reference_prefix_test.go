package block

import (
	"slices"

	"github.com/plzw/plzw/phasein"
)

// plainDictionary is the lists of the prefix method, or those of one context.
type plainDictionary struct {
	entries []struct{ start, length int }
	proven  []string
}

func (d *plainDictionary) addEntry(start, length int) {
	d.entries = append(d.entries, struct{ start, length int }{start, length})
}

type plainDictionaries [256]plainDictionary

// after returns the dictionary for the phrase that follows text.
func (all *plainDictionaries) after(text []byte, method Method) *plainDictionary {
	if method == Prefix || len(text) == 0 {
		return &all[0]
	}
	return &all[text[len(text)-1]]
}

// referenceEncodePrefix tries every entry for each phrase and takes the
// longest. It also serves the context method. It writes no runs.
func referenceEncodePrefix(data []byte, method Method) []byte {
	var dictionaries plainDictionaries
	var phrases [][]symbol // a symbol, and perhaps a length's after it
	for at := 0; at < len(data); {
		d := dictionaries.after(data[:at], method)
		length, best := 1, -1
		for index, entry := range d.entries {
			same := 0
			for at+same < len(data) && data[entry.start+same] == data[at+same] {
				same++
			}
			if same > length && same > entry.length {
				length, best = same, index
			}
		}
		phrase := string(data[at : at+length])
		if index := slices.Index(d.proven, phrase); index >= 0 {
			s := ageSymbol(index, len(d.proven))
			phrases = append(phrases, []symbol{{9 + 2*s.tier, s.value, s.size}})
		} else if best >= 0 {
			s := ageSymbol(best, len(d.entries))
			phrases = append(phrases, []symbol{{8 + 2*s.tier, s.value, s.size}, lengthSymbolOf(length - d.entries[best].length)})
			d.proven = append(d.proven, phrase)
		} else if phrases = append(phrases, []symbol{literalSymbol(data[at])}); method == Context && len(d.proven) < 256 {
			d.proven = append(d.proven, phrase)
		}
		d.addEntry(at, length)
		at += length
	}

	var w plainWriter
	w.flat(len(phrases)-1, 1<<24)
	for section := range slices.Chunk(phrases, 8192) {
		var symbols, lengths []symbol
		for _, phrase := range section {
			symbols, lengths = append(symbols, phrase[0]), append(lengths, phrase[1:]...)
		}
		if w.flat(len(lengths), len(symbols)+1); len(lengths) > 0 {
			w.batch(lengths)
		}
		w.batch(symbols)
	}
	return w.Bytes()
}

func referenceDecodePrefix(payload []byte, size int, method Method) ([]byte, error) {
	r := plainReader{Reader: phasein.NewReader(payload, 0)}
	var dictionaries plainDictionaries
	var block []byte
	runs := len(payload) // where the runs taken so far begin
	for left := r.flat(1<<24) + 1; left > 0 && !r.failed; left -= 8192 {
		var lengths []int
		if count := r.flat(min(left, 8192) + 1); count > 0 {
			for _, tier := range r.tiers(count, 29) {
				shortest, size := lengthRange(tier)
				lengths = append(lengths, shortest+r.flat(size))
			}
		}
		for _, tier := range r.tiers(min(left, 8192), 39) {
			d, start, length := dictionaries.after(block, method), len(block), 0
			if tier >= 8 && tier%2 == 0 {
				if !r.require(len(lengths) > 0) {
					break
				}
				length, lengths = lengths[0], lengths[1:]
			}
			switch {
			case !r.require(start+length <= size):
			case tier < 8:
				if block = append(block, byte(32*tier+r.flat(32))); method == Context && len(d.proven) < 256 {
					d.proven = append(d.proven, string(block[start:]))
				}
			case tier == 38:
				if runs -= length; r.require(runs >= 0) {
					block = append(block, payload[runs:runs+length]...)
				}
			case tier%2 == 0:
				if index := r.index(tier/2-4, len(d.entries)); !r.failed {
					for i := range d.entries[index].length + length {
						block = append(block, block[d.entries[index].start+i])
					}
					d.proven = append(d.proven, string(block[start:]))
				}
			default:
				if index := r.index(tier/2-4, len(d.proven)); !r.failed {
					block = append(block, d.proven[index]...)
				}
			}
			d.addEntry(start, len(block)-start)
		}
		r.require(len(lengths) == 0)
	}
	return r.end(runs, block, size)
}
