package inflate

import "slices"

// This file foresees a dynamic block's codes from its tokens. Many codes are equally good, so it
// breaks every tie as zlib and gzip do.

// description holds the bits that describe a dynamic block's codes.
type description struct {
	bytes [maxDescription + 8]byte
	bits  int
}

func (d *description) used() []byte { return d.bytes[:(d.bits+7)/8] }

// run is a symbol of a description, and the value of the bits after it.
type run struct{ symbol, extra uint8 }

// foresee sets the codes for a text's tokens, and describes them. It reports whether plain Huffman codes will do.
func (c *codes) foresee(tokens []token, text []byte, d *description) bool {
	literalCounts := [literalSymbols]uint32{endOfBlock: 1}
	var distanceCounts [distanceSymbols]uint32
	at := 0
	for _, t := range tokens {
		if t == literal {
			literalCounts[text[at]]++
		} else {
			length, _ := lengthSymbol(t.length())
			distance, _ := distanceSymbol(t.distance())
			literalCounts[length]++
			distanceCounts[distance]++
		}
		at += t.length()
	}
	literals := setLengths(c.literals[:], literalCounts[:], maxCodeword)
	distances := setLengths(c.distances[:], distanceCounts[:], maxCodeword)
	if literals == 0 || distances == 0 {
		return false
	}
	runs := appendRuns(make([]run, 0, literalSymbols+distanceSymbols), c.literals[:literals])
	runs = appendRuns(runs, c.distances[:distances])

	var counts [runSymbols]uint32
	for _, r := range runs {
		counts[r.symbol]++
	}
	var lengths [runSymbols]uint8
	var codewords [runSymbols]uint16
	if setLengths(lengths[:], counts[:], maxRunCodeword) == 0 {
		return false
	}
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
	return true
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

// setLengths makes a Huffman code, and returns the number of symbols up to its last. That is 0 if it has fewer than
// two, or a codeword beyond the limit. What zlib does then is rare enough to be given rather than foreseen.
func setLengths(lengths []uint8, counts []uint32, limit uint8) (symbols int) {
	h := make(heap, 1, 1+literalSymbols)
	for symbol, count := range counts {
		if count > 0 {
			h, symbols = append(h, node{count << 8, uint16(symbol)}), symbol+1
		}
	}
	for at := (len(h) - 1) / 2; at >= 1; at-- {
		h.sink(at)
	}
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
	for i, number := range slices.Backward(taken) {
		depths[number] = depths[literalSymbols+i/2] + 1
	}
	copy(lengths, depths[:])
	if len(taken) == 0 || slices.Max(lengths) > limit {
		return 0
	}
	return symbols
}
