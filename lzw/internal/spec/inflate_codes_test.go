package spec

import "slices"

// This file has what format/inflate.md takes from RFC 1951, and its section 5.

// deflateBits is bits in deflate's order.
type deflateBits struct {
	data  []byte
	count int
}

func (b *deflateBits) put(value, count int) {
	for i := range count {
		if b.count%8 == 0 {
			b.data = append(b.data, 0)
		}
		b.data[b.count/8] |= byte(value >> i & 1 << (b.count % 8))
		b.count++
	}
}

func (b *deflateBits) pad() { b.put(0, -b.count&7) }

func (b *deflateBits) append(other deflateBits) {
	for i := range other.count {
		b.put(int(other.data[i/8]>>(i%8)), 1)
	}
}

// A deflateSymbol has its extra bits with it.
type deflateSymbol struct {
	isDistance              bool
	value, extra, extraBits int
}

func (b *deflateBits) putSymbols(symbols []deflateSymbol, literals, distances []int) {
	codewords := map[bool][]codeword{false: deflateCodewords(literals), true: deflateCodewords(distances)}
	for _, s := range symbols {
		if all := codewords[s.isDistance]; s.value < len(all) {
			for i := all[s.value].length - 1; i >= 0; i-- {
				b.put(all[s.value].bits>>i, 1)
			}
		}
		b.put(s.extra, s.extraBits)
	}
}

func deflateCodewords(lengths []int) []codeword {
	codewords, next := make([]codeword, len(lengths)), 0
	for length := 1; length <= 15; length++ {
		next *= 2
		for symbol, l := range lengths {
			if l == length {
				codewords[symbol] = codeword{length, next}
				next++
			}
		}
	}
	return codewords
}

func (m deflateMatch) symbols() []deflateSymbol {
	length := deflateSymbol{value: 257, extra: m.length - 3}
	for length.extra >= 1<<length.extraBits {
		length.extra -= 1 << length.extraBits
		length.value++
		length.extraBits = max(length.value-261, 0) / 4
	}
	if m.length == 258 {
		length = deflateSymbol{value: 285}
	}
	distance := deflateSymbol{isDistance: true, extra: m.distance - 1}
	for distance.extra >= 1<<distance.extraBits {
		distance.extra -= 1 << distance.extraBits
		distance.value++
		distance.extraBits = max(distance.value-2, 0) / 2
	}
	return []deflateSymbol{length, distance}
}

func fixedLengths() (literals, distances []int) {
	run := func(length, count int) []int { return slices.Repeat([]int{length}, count) }
	return slices.Concat(run(8, 144), run(9, 112), run(7, 24), run(8, 8)), run(5, 32)
}

var codeLengthOrder = []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}

// kraftSum is in units of 2^-15.
func kraftSum(lengths []int) (sum int) {
	for _, length := range lengths {
		sum += min(length, 1) << (15 - length)
	}
	return sum
}

func readDescription(raw []byte) (literals, distances []int, bits int) {
	read := func(count int) (value int) {
		for i := range count {
			must(bits/8 < len(raw), "a column does not run out")
			value |= int(raw[bits/8]>>(bits%8)&1) << i
			bits++
		}
		return value
	}
	literalCount := read(5) + 257
	total := literalCount + read(5) + 1
	third := make([]int, 19)
	for _, symbol := range codeLengthOrder[:read(4)+4] {
		third[symbol] = read(3)
	}
	must(kraftSum(third) == 1<<15, "the code for the code lengths is complete")
	codewords := deflateCodewords(third)
	var lengths []int
	for len(lengths) < total {
		word := codeword{1, read(1)}
		for !slices.Contains(codewords, word) {
			word = codeword{word.length + 1, 2*word.bits + read(1)}
		}
		switch symbol := slices.Index(codewords, word); symbol {
		case 16:
			must(len(lengths) > 0, "a repeat has a length before it")
			lengths = append(lengths, slices.Repeat(lengths[len(lengths)-1:], 3+read(2))...)
		case 17:
			lengths = append(lengths, make([]int, 3+read(3))...)
		case 18:
			lengths = append(lengths, make([]int, 11+read(7))...)
		default:
			lengths = append(lengths, symbol)
		}
	}
	must(len(lengths) == total, "a run does not pass the last length")
	literals, distances = lengths[:literalCount], lengths[literalCount:]
	must(max(kraftSum(literals), kraftSum(distances)) <= 1<<15, "a code is not oversubscribed")
	return literals, distances, bits
}

func foreseeCodes(symbols []deflateSymbol) (literals, distances []int, description deflateBits) {
	literals = makeCode(append(slices.Clone(symbols), deflateSymbol{value: 256}), false, 15)
	distances = makeCode(symbols, true, 15)
	cut := slices.Concat(cutLengths(literals), cutLengths(distances))
	third := append(makeCode(cut, false, 7), make([]int, 19)...)
	listed := 19
	for listed > 4 && third[codeLengthOrder[listed-1]] == 0 {
		listed--
	}
	description.put(len(literals)-257, 5)
	description.put(len(distances)-1, 5)
	description.put(listed-4, 4)
	for _, symbol := range codeLengthOrder[:listed] {
		description.put(third[symbol], 3)
	}
	description.putSymbols(cut, third, nil)
	return literals, distances, description
}

func cutLengths(lengths []int) (cut []deflateSymbol) {
	for at := 0; at < len(lengths); {
		k := 1
		for at+k < len(lengths) && lengths[at+k] == lengths[at] {
			k++
		}
		symbol := deflateSymbol{value: lengths[at]}
		switch {
		case lengths[at] == 0 && k >= 11:
			k = min(k, 138)
			symbol = deflateSymbol{value: 18, extra: k - 11, extraBits: 7}
		case lengths[at] == 0 && k >= 3:
			symbol = deflateSymbol{value: 17, extra: k - 3, extraBits: 3}
		case at > 0 && lengths[at-1] == lengths[at] && k >= 3:
			k = min(k, 6)
			symbol = deflateSymbol{value: 16, extra: k - 3, extraBits: 2}
		default:
			k = 1
		}
		cut = append(cut, symbol)
		at += k
	}
	return cut
}

type heapNode struct {
	count, height int
	symbols       []int
}

func (n heapNode) noHeavier(other heapNode) bool {
	return n.count < other.count || n.count == other.count && n.height <= other.height
}

func sink(heap []heapNode, i int) {
	for 2*i < len(heap) {
		child := 2 * i
		if child+1 < len(heap) && heap[child+1].noHeavier(heap[child]) {
			child++
		}
		if heap[i].noHeavier(heap[child]) {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
		i = child
	}
}

// makeCode returns the lengths up to the last symbol that has one.
func makeCode(symbols []deflateSymbol, ofDistances bool, limit int) []int {
	var counts [286]int
	for _, s := range symbols {
		if s.isDistance == ofDistances {
			counts[s.value]++
		}
	}
	heap := []heapNode{{}} // It counts from 1.
	for symbol, count := range counts {
		if count > 0 {
			heap = append(heap, heapNode{count, 0, []int{symbol}})
		}
	}
	must(len(heap) > 2, "a foreseen code has two symbols")
	lengths := make([]int, heap[len(heap)-1].symbols[0]+1)
	for i := (len(heap) - 1) / 2; i >= 1; i-- {
		sink(heap, i)
	}
	for len(heap) > 2 {
		first := heap[1]
		heap[1] = heap[len(heap)-1]
		heap = heap[:len(heap)-1]
		sink(heap, 1)
		second := heap[1]
		joined := slices.Concat(first.symbols, second.symbols)
		for _, symbol := range joined {
			lengths[symbol]++
		}
		heap[1] = heapNode{first.count + second.count, max(first.height, second.height) + 1, joined}
		sink(heap, 1)
	}
	must(slices.Max(lengths) <= limit, "a foreseen code is within its limit")
	return lengths
}
