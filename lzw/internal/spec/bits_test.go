package spec

import "math/bits"

// A bitReader reads the fields of a payload: format/classic.md, sections 1 and
// 2, and format/prefix.md, section 1.
type bitReader struct {
	data     []byte
	pos, end int // in bits
}

func newBitReader(data []byte) *bitReader { return &bitReader{data: data, end: 8 * len(data)} }

// width is the number of binary digits of n.
func width(n int) int { return bits.Len(uint(n)) }

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func (r *bitReader) bits(w int) int {
	must(r.pos+w <= r.end, "every read lies within the payload")
	v := 0
	for range w {
		v = v<<1 | int(r.data[r.pos/8]>>(7-r.pos%8)&1)
		r.pos++
	}
	return v
}

// cut takes the last n bits from r, and returns a reader of them.
func (r *bitReader) cut(n int) *bitReader {
	must(n <= r.end-r.pos, "every read lies within the payload")
	r.end -= n
	return &bitReader{data: r.data, pos: r.end, end: r.end + n}
}

func (r *bitReader) padding() {
	for r.pos%8 != 0 {
		must(r.bits(1) == 0, "padding is zeros")
	}
}

// finish reads the zero to seven zeros with which the bits end.
func (r *bitReader) finish() {
	left := r.end - r.pos
	must(left < 8 && r.bits(left) == 0, "the bits end in up to seven zeros")
}

func (r *bitReader) fixed(n int) int {
	v := r.bits(width(n - 1))
	must(v < n, "a fixed code is within its alphabet")
	return v
}

func (r *bitReader) flat(n int) int { return r.splitFlat(n, r) }

// splitFlat reads a flat code whose last bit, if it is a long one, is in odd.
func (r *bitReader) splitFlat(n int, odd *bitReader) int {
	must(n >= 1, "an alphabet or band is not empty")
	k := width(n) - 1
	short := 1<<(k+1) - n
	head := r.bits(k)
	if head < short {
		return head
	}
	return 2*head + odd.bits(1) - short
}

func (r *bitReader) tree(n int) int {
	first := 0 // of the values in the subtree at hand
	for {
		h := width(n-first) - 1
		last := first+1<<h == n
		if last || r.bits(1) == 0 {
			return first + r.bits(h)
		}
		first += 1 << h
	}
}

func (r *bitReader) unary(limit int) int {
	v := 0
	for v < limit && r.bits(1) == 0 {
		v++
	}
	return v
}

func (r *bitReader) golomb(k int) int {
	z := r.unary(20)
	must(z < 20, "a Golomb code has fewer than 20 zeros")
	return 1<<(z+k) + r.bits(z+k) - 1<<k
}
