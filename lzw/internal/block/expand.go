package block

import "github.com/plzw/plzw/lzw/internal/memory"

const (
	// batchSize is how many phrases are unpacked before they are expanded: few
	// enough to stay in the first-level cache.
	batchSize = 1024
	// batchSlack lets the assembly look ahead past a batch's end.
	batchSlack = 32
)

// batch is phrases of the classic or prefix method, ready to be copied. Each is
// a source and an extension. A source below 256 is that single byte; any other
// is the phrase with that place in starts.
type batch struct {
	sources, extensions [batchSize + batchSlack]uint32
}

// expander writes phrases into the text by copying earlier ones.
type expander struct {
	text []byte
	// starts holds where phrases start in the text: the 256 single bytes, the
	// phrases so far, and the next one.
	starts []uint32
	batch  batch
}

// begin prepares for a dictionary of at most the given phrases.
func (x *expander) begin(text []byte, most, usual int) {
	x.text, x.starts = text, memory.Roomy(x.starts, literals+most+1, usual)[:literals+1]
	for i := range x.starts {
		x.starts[i] = uint32(i)
	}
	clear(x.batch.sources[:]) // so that even what is only looked ahead at lies within starts
}

// phrases returns how many have been expanded since begin or forget.
func (x *expander) phrases() uint32 { return uint32(len(x.starts) - literals - 1) }

// room returns the part of the text that is still to be written.
func (x *expander) room() []byte { return x.text[x.starts[len(x.starts)-1]:] }

// advance notes a phrase that has been written into room.
func (x *expander) advance(length uint32) {
	x.starts = append(x.starts, x.starts[len(x.starts)-1]+length)
}

// forget empties the dictionary.
func (x *expander) forget() { x.starts = append(x.starts[:literals], x.starts[len(x.starts)-1]) }

// expand writes the batch's first count phrases, whose sources must all be earlier ones.
func (x *expander) expand(count int) error {
	for done := 0; done < count; done++ {
		next := len(x.starts) - 1
		copied := copyPhrases(x.text, x.starts[:next+1+count-done], next, &x.batch, done)
		if x.starts, done = x.starts[:next+1+copied], done+copied; done == count {
			break
		}
		from, length := x.batch.phrase(done, x.starts)
		if length > uint32(len(x.room())) {
			return errTooLong
		}
		copyLong(x.text, x.starts[len(x.starts)-1], from, length)
		x.advance(length)
	}
	return nil
}

// phrase returns where the batch's phrase i is to be copied from, and its length.
func (b *batch) phrase(i int, starts []uint32) (from, length uint32) {
	source := b.sources[i]
	from = starts[source]
	// A mask, because whether it is a single byte is hard to predict.
	isEntry := (literals - 1 - source) >> 31
	return from, 1 + (starts[source+1]-from+b.extensions[i]-1)&-isEntry
}

// copyPhrasesGo copies the batch's phrases from first on, filling starts from
// after next to its end, and returns how many it copied. It may stop at any
// phrase that is long, runs into itself or does not fit.
func copyPhrasesGo(text []byte, starts []uint32, next int, b *batch, first int) int {
	at, end := starts[next], uint32(len(text))
	text, ends := text[:len(text)+Slack], starts[next+1:]
	for i := range ends {
		from, length := b.phrase(first+i, starts)
		if length > min(shortPhrase, at-from, end-at) {
			return i
		}
		copyShort(text, at, from)
		at += length
		ends[i] = at
	}
	return len(ends)
}
