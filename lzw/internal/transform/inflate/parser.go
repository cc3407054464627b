package inflate

import (
	"encoding/binary"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// outcome says why a parser has stopped. It then stands after the last thing that it could read whole.
type outcome uint8

const (
	proceeding outcome = iota // it has read what was asked for
	ended                     // so has the stream
	cut                       // the data ends
	full                      // the text has no more room
	broken                    // what follows is no deflate, or none that can be rebuilt
)

// position is all that a parser must know to go on in the middle of a stream, but for the text.
type position struct {
	inBlock     bool
	opening     opening
	left        int         // the bytes that a stored block still has
	description description // of a dynamic block
}

// parser turns deflate into text and tokens.
type parser struct {
	data []byte
	at   int // in bits
	position
	text   []byte // has a capacity of piece.Slack beyond any limit
	start  int    // where the stream begins in text
	tokens []token

	codes               codes
	literals, distances codeTable
	hasFixedTables      bool
}

// resume goes on from the position of another parser.
func (p *parser) resume(from *position) {
	p.position = *from
	if p.inBlock && p.opening.blockType() == dynamic {
		p.codes.parse(p.description.bytes[:], 0, &p.literals)
	}
	if p.inBlock {
		p.fillTables()
	}
}

func (p *parser) fillTables() {
	c := &p.codes
	switch p.opening.blockType() {
	case stored:
		return
	case fixed:
		if p.hasFixedTables {
			return
		}
		c = fixedCodes()
	}
	p.literals.fill(c.literals[:])
	p.distances.fill(c.distances[:])
	p.hasFixedTables = c != &p.codes
}

// step reads a block's header, or else its body. That stops at the first token that begins at
// the bit offset until or later, and leaves no more than limit bytes of text.
func (p *parser) step(until, limit int) outcome {
	var result outcome
	switch {
	case !p.inBlock:
		return p.readHeader()
	case p.opening.blockType() == stored:
		result = p.readStored(until, limit)
	default:
		result = p.readTokens(until, limit)
	}
	if !p.inBlock && p.opening.final() {
		return ended
	}
	return result
}

func (p *parser) readHeader() outcome {
	first := opening(lowBits(peek(p.data, p.at), openingBits))
	body, end := p.at+openingBits, p.at+openingBits
	ok := false
	switch first.blockType() {
	case stored:
		end += padding(end) + 32
		sizes := peek(p.data, end-32)
		p.left, ok = int(uint16(sizes)), uint16(sizes) == ^uint16(sizes>>16)
	case fixed:
		ok = true
	case dynamic:
		var scratch codeTable
		end, ok = p.codes.parse(p.data, body, &scratch)
	}
	if end > 8*len(p.data) {
		return cut
	} else if !ok {
		return broken
	}
	if first.blockType() == dynamic {
		appendBits(p.description.bytes[:0], p.data, body, end)
		p.description.bits = end - body
	}
	p.opening, p.at = first, end
	p.inBlock = first.blockType() != stored || p.left > 0
	if !p.inBlock && first.final() {
		return ended
	}
	p.fillTables()
	return proceeding
}

func (p *parser) readStored(until, limit int) outcome {
	from := p.at / 8
	size := min(p.left, min(until/8, len(p.data))-from, limit-len(p.text))
	p.text = append(p.text, p.data[from:from+size]...)
	p.at += 8 * size
	p.left -= size
	p.inBlock = p.left > 0
	switch {
	case !p.inBlock || p.at >= until:
		return proceeding
	case len(p.text) == limit:
		return full
	}
	return cut
}

func (p *parser) readTokens(until, limit int) (result outcome) {
	data, at := p.data, p.at
	text, size := p.text[:cap(p.text)], len(p.text)
	tokens := p.tokens
	for at < until {
		word := peek(data, at)
		entry := p.literals.find(word)
		symbol, next := entry>>4, at+int(entry&15)
		t := literal
		if symbol > endOfBlock {
			var used uint
			t, used = p.readMatch(symbol, word>>(entry&15))
			next += int(used)
		}
		if entry == 0 || t == 0 || next > 8*len(data) || t.distance() > size-p.start {
			// The zeros that stand in for missing data may be to blame.
			result = broken
			if next+maxCodeword > 8*len(data) {
				result = cut
			}
			break
		}
		if symbol == endOfBlock {
			p.inBlock, at = false, next
			break
		}
		if size+t.length() > limit {
			result = full
			break
		}
		if t == literal {
			text[size] = byte(symbol)
		} else {
			copyMatch(text, size, t)
		}
		tokens = append(tokens, t)
		at, size = next, size+t.length()
	}
	p.at, p.text = at, text[:size]
	p.tokens = tokens
	return result
}

// readMatch reads what follows the symbol of a length, and returns the number of those bits. The token is 0 if it is
// no match, or has the longest length by any symbol but the last: a recipe has no way to say that.
func (p *parser) readMatch(symbol uint, word uint64) (_ token, used uint) {
	length := int(symbol) - firstLength + minMatch
	if symbol == lastLength {
		length = maxMatch
	} else if rank := symbol - firstLength; rank >= 8 {
		used = rank/4 - 1
		length = minMatch + int(4+rank%4)<<used + int(lowBits(word, used))
	}
	entry := p.distances.find(word >> used)
	used += entry & 15
	rank := entry >> 4
	extra := max(rank/2, 1) - 1
	distance := 1 + int(rank-2*extra)<<extra + int(lowBits(word>>used, extra))
	if entry == 0 || rank > lastDistance || length >= maxMatch && symbol != lastLength {
		return 0, used
	}
	return match(length, distance), used + extra
}

// copyMatch may write a few bytes past the match's end.
func copyMatch(text []byte, at int, t token) {
	from, end := at-t.distance(), at+t.length()
	if t.distance() < 8 {
		memory.CopyEarlier(text[:end], at, t.distance())
		return
	}
	for ; at < end; at, from = at+8, from+8 {
		binary.LittleEndian.PutUint64(text[at:], binary.LittleEndian.Uint64(text[from:]))
	}
}
