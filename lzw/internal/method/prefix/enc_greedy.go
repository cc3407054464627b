package prefix

import "github.com/plzw/plzw/lzw/internal/basics/huffman"

// greedyParser resumes a source if it can, or else takes the phrase that one
// hash table offers. It never asks a price.
type greedyParser struct{ *parser }

// shortestPhrase returns the length from which an item of a list is likely to
// cost less than its literals. That is longer in a small alphabet, such as DNA's.
func shortestPhrase(piece []byte) uint32 {
	const samples, itemBits = 256, 22
	var seen [256]bool
	letters := uint32(0)
	for i, skipped := 0, len(piece)/samples|1; i < len(piece); i += skipped {
		if !seen[piece[i]] {
			seen[piece[i]], letters = true, letters+1
		}
	}
	if len(piece) < samples {
		letters = 256 // Too few to tell.
	}
	return max(4, uint32(itemBits*bit/huffman.Log2(max(letters, 4))))
}

// parse cuts a batch of steps from a place up to about stop, and returns where they end.
func (g greedyParser) parse(at, stop uint32) uint32 {
	from, count, shortest := at, 0, g.shortest
	text, end, entries, sizes := g.text, g.end, &g.tables[0], &g.sizes[0]
	for at < stop && count < phraseBatch {
		first := text.word(at)
		h := hashWord(first & entries.firstMask)
		own := entries.slot(h)
		item, m, whole := *own, match{kind: literal}, hash(0)

		switch uint32(first) {
		case uint32(text.word(at - g.sources[0])):
			m.kind = 0
		case uint32(text.word(at - g.sources[1])):
			m.kind = 1
		case uint32(text.word(at - g.sources[2])):
			m.kind = 2
		}
		if m.kind != literal {
			m.length = text.matchLength(at-g.sources[m.kind], at, end)
		} else if h.hits(item) != 0 {
			second := text.word(at + 8)
			matched := text.shortMatch(item.start(), first, second)
			if matched >= shortPhrase || matched > end-at {
				matched = text.matchLength(item.start(), at, end)
			}
			// The next search is likely to be at the match's end.
			g.warmed = *entries.slot(hashWord(text.word(at+matched) & entries.firstMask))
			if matched >= max(shortest, g.entryLength(item)) {
				m = match{item, matched, entry}
			}
			if shortest <= matched && matched <= shortPhrase {
				whole = shortHash(first, second, matched)
				known := *g.proven.slot(whole)
				if known.isProven(whole, matched) != 0 && text.hasShort(known.start(), first, second, matched) {
					m = match{known, matched, proven}
				}
			}
		}

		if m.kind == literal {
			*own = makeSlot(at, sizes.entries, 1) | h.tag()
			skipped := g.stride(at, h.tag())
			at, sizes.entries = at+skipped, sizes.entries+skipped
			continue
		}
		if m.kind == entry && m.length > shortPhrase {
			whole = provenHash(text, at, min(m.length, longItem), 0)
		}
		*own = makeSlot(at, sizes.entries, m.length) | h.tag()
		g.take(uint8(count), at, m, whole)
		at, count = at+m.length, count+1
	}
	g.writeBatch(count, from, at)
	return at
}
