// Package huffman writes sequences of byte symbols in canonical Huffman codes.
//
// A sequence is cut into sections, each with a code that suits it. A section
// may also keep the code before it, so one that is only a few symbols long, as
// after a flush, pays nothing for a table.
package huffman

import "slices"

const (
	// MaxLength is the longest codeword. It keeps a decoding table to 4 KiB, and
	// lets five codewords be read from one 64-bit load.
	MaxLength = 11
	// codeSpace is the sum of 2^(MaxLength - length) over a complete code.
	codeSpace = 1 << MaxLength
)

// Lengths holds the length of each symbol's codeword, or 0 if it has none.
type Lengths [256]uint8

// Counts holds how often each symbol occurs.
type Counts [256]uint32

// Add counts symbols.
func (c *Counts) Add(symbols []byte) {
	// With a second table, a run of one symbol does not wait on one counter.
	var odd Counts
	for ; len(symbols) >= 4; symbols = symbols[4:] {
		c[symbols[0]]++
		odd[symbols[1]]++
		c[symbols[2]]++
		odd[symbols[3]]++
	}
	for _, symbol := range symbols {
		c[symbol]++
	}
	c.merge(&odd)
}

func (c *Counts) merge(other *Counts) {
	for symbol, count := range other {
		c[symbol] += count
	}
}

// firstCodewords returns where each length's codewords begin in the code space.
// Shorter codewords come first, and lower symbols first within a length.
func (l *Lengths) firstCodewords() (first [16]uint16) {
	for _, length := range l {
		if length > 0 {
			first[(length+1)&15] += codeSpace >> length
		}
	}
	for length := 2; length <= MaxLength; length++ {
		first[length] += first[length-1]
	}
	return first
}

// impossible is the cost of symbols that a code has no codeword for.
const impossible = 1 << 28

// cost returns the bits that the code spends on the counted symbols.
func (l *Lengths) cost(counts *Counts) int {
	total := 0
	for symbol, count := range counts {
		if l[symbol] == 0 && count > 0 {
			return impossible
		}
		total += int(count) * int(l[symbol])
	}
	return total
}

// fit returns a complete code for counts, of which at least two are not zero
// and none reaches 2^24. It is not always the best one, as phasein's Fit promises
// to be: that takes over twice as long for 256 symbols, and this runs for every section.
func fit(counts *Counts) (lengths Lengths) {
	// A leaf is a count above its symbol, so that leaves sort by count.
	leaves := make([]uint32, 0, len(counts))
	for symbol, count := range counts {
		if count > 0 {
			leaves = append(leaves, count<<8|uint32(symbol))
		}
	}
	slices.Sort(leaves)
	perLength := countDepths(leaves)

	// Leaves that were too deep have been lifted, which overfills the code
	// space. Each round frees one unit, at the expense of a rare symbol.
	used := 0
	for length := 1; length <= MaxLength; length++ {
		used += perLength[length] << (MaxLength - length)
	}
	for ; used > codeSpace; used-- {
		length := MaxLength - 1
		for perLength[length] == 0 {
			length--
		}
		perLength[length]--
		perLength[length+1] += 2
		perLength[MaxLength]--
	}

	for length := MaxLength; length > 0; length-- {
		for _, leaf := range leaves[:perLength[length]] {
			lengths[uint8(leaf)] = uint8(length)
		}
		leaves = leaves[perLength[length]:]
	}
	return lengths
}

// countDepths builds Huffman's tree over sorted leaves, and returns how many
// lie at each depth. Those deeper than MaxLength count as being at MaxLength.
func countDepths(leaves []uint32) (perDepth [MaxLength + 1]int) {
	// Nodes are the leaves and then their parents, which arise in rising order too.
	var weight [512]uint32
	var parent, depth [512]uint16
	total := uint32(0)
	for _, leaf := range leaves {
		total += leaf >> 8
	}
	for i, leaf := range leaves {
		// No symbol can take less of the code space than the longest codeword does.
		weight[i] = max(leaf>>8, total>>MaxLength)
	}
	root, nextLeaf, nextInner := 2*len(leaves)-2, 0, len(leaves)
	for node := len(leaves); node <= root; node++ {
		for range 2 {
			child := nextInner
			if nextLeaf < len(leaves) && (nextInner == node || weight[nextLeaf] <= weight[nextInner]) {
				child = nextLeaf
				nextLeaf++
			} else {
				nextInner++
			}
			weight[node] += weight[child]
			parent[child] = uint16(node)
		}
	}
	for node := root - 1; node >= 0; node-- {
		depth[node] = depth[parent[node]] + 1
	}
	for _, d := range depth[:len(leaves)] {
		perDepth[min(d, MaxLength)]++
	}
	return perDepth
}
