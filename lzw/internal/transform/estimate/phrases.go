package estimate

import (
	"encoding/binary"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// Parser prices text as the prefix method would code it. It parses greedily,
// with that method's dictionary, but writes nothing. The zero value is ready.
type Parser struct {
	short, long []entry // by the hash of 4 and of 8 bytes
	// The counts of the symbols that would have Huffman codes.
	literals [256]uint32
	tiers    [128]uint32
	lengths  [2][64]uint32 // of extensions, and of resumed phrases
}

// entry is a literal or phrase of the text so far.
type entry struct {
	start, number uint32
	length        uint32
}

const maxSlotsLog = 14

// Price returns the price of text[from:], after text[:from] has filled the dictionary.
func (p *Parser) Price(text []byte, from int) Price {
	slotsLog := min(max(bits.Len(uint(len(text)))-1, 6), maxSlotsLog)
	p.short, p.long = memory.Scratch(p.short, 1<<slotsLog), memory.Scratch(p.long, 1<<slotsLog)
	clear(p.short)
	clear(p.long)
	state := parseState{source: 1, shift: uint(64 - slotsLog)}
	p.parse(&state, text[:min(from+wordSize, len(text))])
	*p, state.tails = Parser{short: p.short, long: p.long}, 0
	p.parse(&state, text)
	price := Entropy(p.literals[:]) + Entropy(p.tiers[:]) + Entropy(p.lengths[0][:]) + Entropy(p.lengths[1][:])
	return price + Price(state.tails)*Bit
}

const wordSize = 8

type parseState struct {
	at, run, source int
	entries         uint32
	tails           int // the bits that follow the Huffman-coded symbols
	shift           uint
}

// parse goes on from state.at, to within a word of the text's end.
func (p *Parser) parse(state *parseState, text []byte) {
	const (
		multiplier  = 0x9E3779B185EBCA87
		resumedTier = 31
	)
	s := *state
	for s.at = max(s.at, 1); s.at+wordSize <= len(text); {
		word := binary.LittleEndian.Uint64(text[s.at:])
		short, long := &p.short[word<<32*multiplier>>(s.shift&63)], &p.long[word*multiplier>>(s.shift&63)]
		found := *long
		if binary.LittleEndian.Uint64(text[found.start:]) != word {
			found = *short
		}
		length := memory.CommonPrefix(text[found.start:], text[s.at:])
		resumed := memory.CommonPrefix(text[s.at-s.source:], text[s.at:])
		tier := min(s.run, 3) << 5
		switch {
		case resumed >= 3 && resumed+1 >= length:
			length = resumed
			p.tiers[tier|resumedTier]++
			s.tails += count(&p.lengths[1], length)
		case length >= 4:
			band := bits.Len32(s.entries - found.number)
			p.tiers[(tier|band)&127]++
			s.tails += band - 1 + count(&p.lengths[0], max(length-int(found.length), 0))
			s.source = s.at - int(found.start)
		default:
			// Deep in a run of literals, a phrase is unlikely.
			length = min(1+s.run>>5, 32, len(text)-s.at)
			for _, b := range text[s.at : s.at+length] {
				p.literals[b]++
			}
			*short = entry{uint32(s.at), s.entries, 1}
			*long = *short
			s.at, s.run = s.at+length, s.run+length
			s.entries += uint32(length)
			continue
		}
		if s.run >= 3 {
			s.tails += bits.Len(uint(s.run - 2))
		}
		*short = entry{uint32(s.at), s.entries, uint32(length)}
		*long = *short
		s.at, s.run = s.at+length, 0
		s.entries++
	}
	*state = s
}

// count counts a length, and returns how many bits it needs besides its symbol.
func count(lengths *[64]uint32, length int) int {
	extra := max(bits.Len(uint(length))-4, 0)
	lengths[min(extra*8+length>>extra, 63)]++
	return extra
}
