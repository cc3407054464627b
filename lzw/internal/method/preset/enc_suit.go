package preset

import "github.com/plzw/plzw/lzw/internal/basics/huffman"

// Suits reports whether the dictionary's codes suit the block that was just encoded, in one payload of a
// length. They do not if codes of the block's own would save clearly more than the dictionary's text does.
func (e *Encoder) Suits(text []byte, length int) bool {
	// A copied byte saves about half a bit, and a code takes about six to describe each symbol.
	const bitsToDescribe = 6
	const clearly = 16        // means by one part in so many
	var counts [2][256]uint32 // of the steps' symbols, and of the literals
	dict, tables := e.Dictionary, e.Dictionary.encoding()
	c := firstContext
	known, at := uint32(len(dict.Text)), uint32(0)
	use, excess := AfterPhrase, -int32(8*length/clearly)
	for _, s := range e.steps {
		codes, symbol := &tables.states[c.state], tables.symbol(s)
		counts[0][symbol]++
		excess, use = excess+codes[use].bits(symbol), AfterPhrase
		if s.Kind == Run {
			for _, b := range text[at : at+s.Length] {
				counts[1][b]++
				excess += codes[Literal].bits(b)
			}
			use = AfterRun
		} else {
			c.follow(s, known+at, dict.Entries)
		}
		if s.Kind != Run && s.From < known {
			excess -= int32(s.Length) / 2
		}
		at += s.Length
	}
	for i := 0; i < len(counts) && excess > 0; i++ {
		total, sum := uint32(0), 0
		for _, count := range &counts[i] {
			if count > 0 {
				total, sum = total+count, sum+int(count)*huffman.Log2(count)
				excess -= bitsToDescribe
			}
		}
		excess -= int32((int(total)*huffman.Log2(total) - sum) / huffman.LogUnit)
	}
	return excess <= 0
}
