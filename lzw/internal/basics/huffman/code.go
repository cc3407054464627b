// Package huffman writes sequences of byte symbols in canonical Huffman codes.
//
// A sequence is cut into sections, each with a code that suits it. A section
// may also keep the code before it, so one that is only a few symbols long, as
// after a flush, pays nothing for a table.
package huffman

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
		first[(length+1)&15] += codeSpace >> (length & 15)
	}
	first[1] = 0 // That was of the symbols with no codeword.
	for length := 2; length <= MaxLength; length++ {
		first[length] += first[length-1]
	}
	return first
}

// impossible is the cost of symbols that a code has no codeword for.
const impossible = 1 << 28

// cost returns the bits that the code spends on the counted symbols.
func (l *Lengths) cost(counts *Counts) int {
	total, lacking := 0, uint32(0)
	for symbol, count := range counts {
		total += int(count) * int(l[symbol])
		lacking |= count & ((uint32(l[symbol]) - 1) >> 8)
	}
	if lacking != 0 {
		return impossible
	}
	return total
}

// fit returns a complete code for counts, of which at least two are not zero
// and none reaches 2^24. It is not always the best one, as phasein's Fit promises
// to be: that takes over twice as long for 256 symbols, and this runs for every section.
func fit(counts *Counts) (lengths Lengths) {
	var room [2][256]uint32
	leaves := sortLeaves(counts, &room)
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

// sortLeaves returns the symbols that occur, by rising count. A leaf has its count
// above its symbol's byte. A radix sort has no branch to mispredict.
func sortLeaves(counts *Counts, room *[2][256]uint32) []uint32 {
	const digitBits = 6
	from, to := &room[0], &room[1]
	found, all := 0, uint32(0)
	for symbol, count := range counts {
		from[uint8(found)] = count<<8 | uint32(symbol)
		found, all = found+int(-count>>31), all|count<<8
	}
	for shift := 8; all>>shift != 0; shift += digitBits {
		var next [1 << digitBits]uint8
		for _, leaf := range from[:found] {
			next[leaf>>(shift&31)%(1<<digitBits)]++
		}
		place := uint8(0)
		for digit := range next {
			next[digit], place = place, place+next[digit]
		}
		for _, leaf := range from[:found] {
			place := &next[leaf>>(shift&31)%(1<<digitBits)]
			to[*place] = leaf
			*place++
		}
		from, to = to, from
	}
	return from[:found]
}

// countDepths builds Huffman's tree over sorted leaves, and returns how many
// lie at each depth. Those deeper than MaxLength count as being at MaxLength.
func countDepths(leaves []uint32) (perDepth [MaxLength + 1]int) {
	const none = 1<<31 - 1
	var leafWeights, innerWeights [257]uint32
	total := uint32(0)
	for _, leaf := range leaves {
		total += leaf >> 8
	}
	for i, leaf := range leaves {
		// No symbol can take less of the code space than the longest codeword does.
		leafWeights[i] = max(leaf>>8, total>>MaxLength)
	}
	leafWeights[len(leaves)] = none

	// Inner nodes arise in rising order too, so the lightest node heads one of two queues.
	var innerTaken [256]uint8 // how many inner nodes had a parent before each one was made
	nextLeaf, nextInner := uint32(0), uint32(0)
	for node := range len(leaves) - 1 {
		innerWeights[node], innerTaken[node] = none, uint8(nextInner)
		weight := uint32(0)
		for range 2 {
			leaf, inner := leafWeights[nextLeaf], innerWeights[nextInner]
			isInner := (inner - leaf) >> 31
			weight += min(leaf, inner)
			nextLeaf, nextInner = nextLeaf+1-isInner, nextInner+isInner
		}
		innerWeights[node] = weight
	}

	// The inner nodes at each depth are neighbours. Their other children are leaves.
	first, end := len(leaves)-2, len(leaves)-1
	for depth := 1; first < end; depth++ {
		firstChild := int(innerTaken[first])
		perDepth[min(depth, MaxLength)] += 2*(end-first) - (first - firstChild)
		first, end = firstChild, first
	}
	return perDepth
}
