package spec

// A code is a Huffman code.
type code struct {
	lengths []int // by value; 0 if it has no codeword
	values  map[codeword]int
}

type codeword struct{ length, bits int }

// newCode assigns codewords that count up from all zeros, as in
// format/prefix.md, section 4.
func newCode(lengths []int) code {
	c := code{lengths, map[codeword]int{}}
	f := 0
	for length := 1; length <= 11; length++ {
		for value, l := range lengths {
			if l == length {
				c.values[codeword{length, f >> (11 - length)}] = value
				f += 1 << (11 - length)
			}
		}
	}
	must(f == 1<<11, "a code is complete")
	return c
}

// newTable assigns codewords that count down from all ones, as in
// format/classic.md, section 3.1.
func newTable(lengths []int) code {
	c := code{lengths, map[codeword]int{}}
	f := 1 << 10
	for length := 1; length <= 10; length++ {
		for tier, l := range lengths {
			if l == length {
				f -= 1 << (10 - length)
				c.values[codeword{length, f >> (10 - length)}] = tier
			}
		}
	}
	must(f == 0, "a table is complete")
	return c
}

// read reads bits until they are a codeword, as they will be in a complete code.
func (c code) read(r *bitReader) int {
	var w codeword
	for {
		w = codeword{w.length + 1, w.bits<<1 | r.bits(1)}
		if value, ok := c.values[w]; ok {
			return value
		}
	}
}
