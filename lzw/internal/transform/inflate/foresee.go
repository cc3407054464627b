package inflate

// This file foresees a dynamic block's codes from its tokens. Many codes are equally good, so it
// breaks every tie as zlib and gzip do.

// census counts the symbols of a deflate block.
type census struct {
	literals  [literalSymbols]uint32
	distances [distanceSymbols]uint32
	extraBits int
}

// take counts the tokens of a text, and the end of their block if it has one.
func (c *census) take(tokens []token, text []byte, ended bool) {
	*c = census{}
	at := 0
	for _, t := range tokens {
		if t == literal {
			c.literals[text[at]]++
			at++
			continue
		}
		length, lengthBits := lengthSymbol(t.length())
		distance, distanceBits := distanceSymbol(t.distance())
		c.literals[length]++
		c.distances[distance]++
		c.extraBits += int(lengthBits + distanceBits)
		at += t.length()
	}
	if ended {
		c.literals[endOfBlock]++
	}
}

// cost returns the bits that symbols take in a code, and whether it has them all.
func cost(counts []uint32, lengths []uint8) (bits int, ok bool) {
	for symbol, count := range counts {
		if count > 0 && lengths[symbol] == 0 {
			return 0, false
		}
		bits += int(count) * int(lengths[symbol])
	}
	return bits, true
}

// description holds the bits that describe a dynamic block's codes.
type description struct {
	bytes [maxDescription + 8]byte
	bits  int
}

func (d *description) used() []byte { return d.bytes[:(d.bits+7)/8] }

// run is a symbol of a description, and the value of the bits after it.
type run struct{ symbol, extra uint8 }

// foresee sets the codes for a census, and describes them.
func (c *codes) foresee(symbols *census, d *description) {
	literals := max(setLengths(c.literals[:], symbols.literals[:], maxCodeword), firstLength)
	distances := setLengths(c.distances[:], symbols.distances[:], maxCodeword)
	runs := appendRuns(make([]run, 0, literalSymbols+distanceSymbols), c.literals[:literals])
	runs = appendRuns(runs, c.distances[:distances])

	var counts [runSymbols]uint32
	for _, r := range runs {
		counts[r.symbol]++
	}
	var lengths [runSymbols]uint8
	var codewords [runSymbols]uint16
	setLengths(lengths[:], counts[:], maxRunCodeword)
	setCodewords(codewords[:], lengths[:])
	listed := runSymbols
	for listed > minRunLengths && lengths[runOrder[listed-1]] == 0 {
		listed--
	}

	w := bitWriter{buffer: d.bytes[:]}
	w = w.put(uint64(literals-firstLength), 5).put(uint64(distances-1), 5).put(uint64(listed-minRunLengths), 4)
	for _, symbol := range runOrder[:listed] {
		w = w.put(uint64(lengths[symbol]), 3)
	}
	for _, r := range runs {
		w = w.put(uint64(codewords[r.symbol]), uint(lengths[r.symbol])).put(uint64(r.extra), runBits[r.symbol])
	}
	d.bits = w.at
}

// appendRuns gives each length the longest run that it can have.
func appendRuns(runs []run, lengths []uint8) []run {
	for at := 0; at < len(lengths); {
		length, equal := lengths[at], 1
		for at+equal < len(lengths) && lengths[at+equal] == length {
			equal++
		}
		symbol := length
		switch {
		case length == 0 && equal >= runLeast[manyZeros]:
			symbol = manyZeros
		case length == 0 && equal >= runLeast[fewZeros]:
			symbol = fewZeros
		case at > 0 && lengths[at-1] == length && equal >= runLeast[repeatLast]:
			symbol = repeatLast
		}
		least := max(runLeast[symbol], 1)
		extra := min(equal-least, 1<<runBits[symbol]-1)
		runs = append(runs, run{symbol, uint8(extra)})
		at += least + extra
	}
	return runs
}

// node is a symbol, or two nodes joined. The symbols have their own numbers, and the others follow.
type node struct {
	weight uint32 // the sum of the counts below it, above a byte for its height
	number uint16
}

// heap has its lightest node at place 1. Place 0 is unused.
type heap []node

// sink moves a node down to its place.
func (h heap) sink(at int) {
	sinking := h[at]
	for child := 2 * at; child < len(h); child = 2 * at {
		if child+1 < len(h) && h[child+1].weight <= h[child].weight {
			child++
		}
		if sinking.weight <= h[child].weight {
			break
		}
		h[at], at = h[child], child
	}
	h[at] = sinking
}

// leaves fills h with the symbols that occur, and returns the last one. A code needs two, so others may make up that number.
func (h heap) leaves(counts []uint32) (_ heap, last int) {
	last = -1
	for symbol, count := range counts {
		if count > 0 {
			h, last = append(h, node{count << 8, uint16(symbol)}), symbol
		}
	}
	for len(h) < 1+2 {
		symbol := 0
		if last < 2 {
			last++
			symbol = last
		}
		h = append(h, node{1 << 8, uint16(symbol)})
	}
	for at := (len(h) - 1) / 2; at >= 1; at-- {
		h.sink(at)
	}
	return h, last
}

// setLengths makes a Huffman code with a limit on its lengths, and returns the number of symbols up to its last.
func setLengths(lengths []uint8, counts []uint32, limit uint8) int {
	h, last := make(heap, 1, 1+literalSymbols).leaves(counts)
	// The nodes leave the heap in pairs. Pair i is joined as node literalSymbols + i.
	taken := make([]uint16, 0, 2*literalSymbols)
	for len(h) > 2 {
		first := h[1]
		h[1], h = h[len(h)-1], h[:len(h)-1]
		h.sink(1)
		second := h[1]
		height := max(first.weight&0xFF, second.weight&0xFF) + 1
		h[1] = node{first.weight&^0xFF + second.weight&^0xFF + height, uint16(literalSymbols + len(taken)/2)}
		h.sink(1)
		taken = append(taken, first.number, second.number)
	}

	var depths [2 * literalSymbols]uint8
	var population [maxCodeword + 1]int // the number of symbols of each length
	tooDeep := 0
	for i := len(taken) - 1; i >= 0; i-- {
		depth := depths[literalSymbols+i/2] + 1
		depths[taken[i]] = depth
		if depth > limit {
			tooDeep++
		}
		if taken[i] < literalSymbols {
			population[min(depth, limit)]++
		}
	}
	copy(lengths, depths[:])
	if tooDeep == 0 {
		return last + 1
	}
	// Each round moves the deepest leaf that can go down, and gives it one of the longest as its sibling.
	for range tooDeep / 2 {
		length := limit - 1
		for population[length] == 0 {
			length--
		}
		population[length]--
		population[length+1] += 2
		population[limit]--
	}
	length := limit
	for _, number := range taken {
		if number < literalSymbols {
			for population[length] == 0 {
				length--
			}
			lengths[number] = length
			population[length]--
		}
	}
	return last + 1
}
