// Package column writes and reads the columns into which a transform takes a span apart.
//
// A column of bytes goes one of two ways. If it has repeats, it joins the text,
// which the method codes. If not, a search for phrases would only cost time, so it
// is Huffman-coded at once, into the side data. A column of numbers goes through these steps:
//
//  1. Gaps, the places where the transform has no number, are listed and then passed over.
//  2. If few values occur and they lie far apart, each is replaced by its rank in a palette.
//  3. A model predicts each value, from earlier ones and from the column before.
//  4. The errors become columns of bytes: tokens with raw bits, or places in a list.
//
// docs/format/transforms.md has the exact layout.
package column

import (
	"github.com/plzw/plzw/lzw/internal/basics/huffman"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// Gap is a stretch of a column that holds no numbers, but one thing over and over,
// such as a grid's mark for missing data. The transform keeps that thing.
type Gap struct{ Start, End int }

// coding says how a column's errors are written.
type coding int

const (
	asTokens coding = iota
	asPlanes        // only earlier releases write these
	asFavourites
	codings
)

// flatCode is the Huffman code with which the side data begins.
var flatCode = func() (code huffman.Lengths) {
	for i := range code {
		code[i] = 8
	}
	return code
}()

// series is a column of numbers with its model's errors, which leave out its lean, and are zero in the gaps.
type series struct{ values, errors []int64 }

// neighbours is the column in hand and the one before, from which it may be predicted.
type neighbours struct{ current, before series }

// advance makes room for a new column of count values.
func (n *neighbours) advance(count int) {
	next := n.before
	if len(n.current.values) == 0 {
		next, n.current = n.current, next // A span of one column needs only one pair of buffers.
		n.current.values = n.current.values[:0]
	}
	n.before = n.current
	n.current = series{memory.Scratch(next.values, count), memory.Scratch(next.errors, count)}
}

// forget begins a span, whose first column has none before it.
func (n *neighbours) forget() {
	if cap(n.before.values) > cap(n.current.values) {
		n.current, n.before = n.before, n.current
	}
	n.current.values = n.current.values[:0]
}

// partner returns the column before if it is as long as the one in hand, or else an empty one.
func (n *neighbours) partner() series {
	if len(n.before.values) != len(n.current.values) {
		return series{}
	}
	return n.before
}

// stretches calls visit for each stretch of a column that lies between its gaps.
func stretches(gaps []Gap, count int, visit func(from, to int)) {
	from := 0
	for _, gap := range gaps {
		visit(from, gap.Start)
		from = gap.End
	}
	visit(from, count)
}

func fill(values []int64, value int64) {
	for i := range values {
		values[i] = value
	}
}
