package column

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// Errors are large on an image's edges and small between them. So tokens may be sorted into
// classes, by the size of those just before and above them. Each class then has its own Huffman code.

const classes = 64

// octaves holds the size of each token's error, in quarters of a bit.
var octaves = func() (table [256]uint8) {
	for token := range table {
		shift := max(bits.Len(uint(token))-3, 0)
		table[token] = uint8(4*shift + token>>shift)
		if token >= exactTokens {
			table[token] = uint8(token - 44)
		}
	}
	return table
}()

// classifier gives the class of each token of a column in turn.
type classifier struct {
	row    int // or 0
	recent int // about eight times the mean size of the last few
}

// class needs the tokens before a place.
func (c *classifier) class(tokens []byte, at int) int {
	if at > 0 {
		c.recent += int(octaves[tokens[at-1]]) - c.recent>>3
	}
	above := c.recent
	if c.row > 0 && at > c.row {
		t := (*[3]byte)(tokens[at-c.row-1:])
		above = 2 * (int(octaves[t[0]]) + 2*int(octaves[t[1]]) + int(octaves[t[2]]))
	}
	return min((c.recent+above)>>5, classes-1)
}

// sorter sorts tokens by class.
type sorter struct {
	counts [classes][256]uint32
	ends   [classes]int // of each class in sorted
	sorted []byte
}

// sort reports whether the classes would gain, and only then has sorted the tokens.
func (s *sorter) sort(tokens []byte, row int) bool {
	const stretch, perCode = 8 << 10, 40 * estimate.Byte
	clear(s.counts[:])
	var unsorted, sorted estimate.Price
	c := classifier{row: row}
	for from := 0; from < len(tokens); from += stretch {
		var counts [256]uint32
		for at := from; at < min(from+stretch, len(tokens)); at++ {
			s.counts[c.class(tokens, at)][tokens[at]]++
			counts[tokens[at]]++
		}
		unsorted += estimate.Entropy(counts[:]) + perCode/2
	}
	start := 0
	for class := range s.counts {
		s.ends[class] = start
		for _, count := range &s.counts[class] {
			start += int(count)
		}
		if start > s.ends[class] {
			sorted += max(estimate.Entropy(s.counts[class][:]),
				estimate.Price(start-s.ends[class])*estimate.Bit) + perCode
		}
	}
	if sorted > unsorted*199/200 {
		return false
	}
	s.sorted, c = memory.Scratch(s.sorted, len(tokens)), classifier{row: row}
	for at, token := range tokens {
		next := &s.ends[c.class(tokens, at)]
		s.sorted[*next], *next = token, *next+1
	}
	return true
}

// unsort fills tokens from those of each class, and reports whether it has just as many as it needs.
func unsort(tokens []byte, sorted *[classes][]byte, row int) bool {
	c := classifier{row: row}
	var taken [classes]int
	for at := range tokens {
		class := c.class(tokens, at)
		if taken[class] == len(sorted[class]) {
			return false
		}
		tokens[at] = sorted[class][taken[class]]
		taken[class]++
	}
	return true
}
