package prefix

import "github.com/plzw/plzw/lzw/internal/basics/huffman"

// fastParser resumes the latest source if it can, or else takes the entry that
// one hash table offers. It uses neither the other sources nor the proven list.
type fastParser struct{ *parser }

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

// parse cuts steps from a place up to stop or beyond, and returns where they end.
func (p fastParser) parse(at, stop uint32) uint32 {
	for at < stop {
		count, next := p.find(at, stop)
		p.writeBatch(count, at, next)
		at = next
	}
	return at
}

// findGo fills the batch, or gets to stop, and returns where it has got to. Every
// place that it searches goes into the table.
func (p fastParser) findGo(at, stop uint32) (count int, next uint32) {
	text, t := p.text, &p.tables[0]
	number := p.sizes[0].entries
	for at < stop && count < phraseBatch {
		word := text.word(at)
		h := hashWord(word & t.firstMask)
		own := t.slot(h)
		item, k := *own, entry
		length, base := uint32(0), uint32(1)
		*own = makeSlot(at, number, 1) | h.tag()
		switch source := at - p.sources[0]; {
		case uint32(text.word(source)) == uint32(word):
			length, k = text.matchLength(source, at, p.end), 0
		case h.hits(item) != 0:
			length, base = text.matchLength(item.start(), at, p.end), p.entryLength(item)
			if length < max(base, p.shortest) {
				at, number = at+1, number+1
				continue
			}
			p.sources[0] = at - item.start()
		default:
			skipped := p.stride(at, h.tag())
			at, number = at+skipped, number+skipped
			continue
		}
		if length >= longItem {
			p.longLengths[at/128] = length
		}
		*own = makeSlot(at, number, length) | h.tag()
		p.batch.note(uint8(count), at, match{item, length, k}, base, number)
		at, number = at+length, number+1
		count++
		p.strideFrom = at
	}
	p.sizes[0].entries = number
	return count, at
}
