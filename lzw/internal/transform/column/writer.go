package column

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/huffman"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

const (
	// MaxGaps is the most gaps in a column.
	MaxGaps = 1 << 14
	// lanedFrom is the size from which a Huffman-coded section gets lanes.
	lanedFrom = 768
)

// Writer collects the columns of a piece. The zero value is ready for Reset.
type Writer struct {
	Text []byte       // for the method to code; a transform may append to it
	Side bitio.Writer // a transform may write fields of its own here

	thorough   bool
	sparesText bool // for the column of numbers in hand
	neighbours
	codes              huffman.Writer
	parser             estimate.Parser
	fitter             fitter
	palette            palette
	bytes, raw, places []byte
	sorter             *sorter
	packed             []int64
}

// Reset begins a piece.
// A thorough Writer spends several times as long, and so does its Reader, for a few percent.
func (w *Writer) Reset(thorough bool) {
	w.thorough = thorough
	w.Text, w.Side = w.Text[:0], bitio.Writer{Payload: w.Side.Payload[:0]}
}

// Mark is a place in a Writer's output.
type Mark struct{ Text, Side int }

// BeginSpan comes before each span's columns. It returns the place where they begin.
func (w *Writer) BeginSpan() Mark {
	w.forget()
	w.codes.Reset(&flatCode)
	w.Side.Bytes(nil)
	return Mark{len(w.Text), len(w.Side.Payload)}
}

// Rewind takes back what has been written since a span began.
func (w *Writer) Rewind(to Mark) {
	w.Text, w.Side = w.Text[:to.Text], bitio.Writer{Payload: w.Side.Payload[:to.Side], Offset: 8 * uint64(to.Side)}
}

// Bytes writes a column of bytes, but not its size.
func (w *Writer) Bytes(column []byte, hasRepeats bool) {
	if !w.sparesText && (hasRepeats || w.suitsPhrases(column)) {
		w.Side.Bits(0, 1)
		w.Text = append(w.Text, column...)
		return
	}
	w.Side.Bits(1, 1)
	w.codes.Write(&w.Side, column, lanedFrom)
}

// suitsPhrases reports whether phrases would clearly beat a Huffman code, on a sample of a column of bytes.
func (w *Writer) suitsPhrases(column []byte) bool {
	// A column shorter than minOwnCode cannot pay for a code of its own.
	const minOwnCode, sampleSize = 128, 8 << 10
	if len(column) < minOwnCode {
		return true
	}
	size := min(len(column), sampleSize)
	sample, warm := column[(len(column)-size)/2:][:size], size/4
	var counts huffman.Counts
	for _, b := range sample[warm:] {
		counts[b]++
	}
	// A codeword has a bit at least, where a phrase can take in a long run.
	coded := max(estimate.Entropy(counts[:]), estimate.Price(size-warm)*estimate.Bit)
	return w.parser.Price(sample, warm) < coded*15/16
}

// Values returns the room for the next column of numbers, which the caller fills but for its gaps.
func (w *Writer) Values(count int) []int64 {
	w.advance(count)
	return w.current.values
}

// Shape is what a transform knows about a column of numbers.
type Shape struct {
	Gaps []Gap // in order, and at most MaxGaps
	Row  int   // the likely length of a row, if the values may be a grid
	// SparesText says that the text has no room, so that all must go to the side data.
	SparesText bool
}

// Numbers writes the column that Values gave out, but not its size.
// It reports whether it has used the row.
func (w *Writer) Numbers(shape Shape) (isGrid bool) {
	w.sparesText = shape.SparesText
	defer func() { w.sparesText = false }()
	s, partner := w.current, w.partner()
	bridge(s.values, shape.Gaps)
	w.writeGaps(shape.Gaps)
	best := w.fitter.choose(s.values, partner, shape, w.thorough)
	if ranks, price := w.palette.rank(s.values, &w.fitter.tally); ranks != nil {
		if ranked := w.fitter.choose(ranks, partner, shape, w.thorough); ranked.price+price < best.price {
			w.Side.Golomb(len(w.palette.values), 0)
			forPalette := w.fitter.choose(w.palette.values, series{}, Shape{}, false)
			w.writeSeries(w.palette.series, series{}, forPalette, Shape{})
			w.writeSeries(series{ranks, s.errors}, partner, ranked, shape)
			return ranked.row > 0
		}
	}
	w.Side.Golomb(0, 0)
	w.writeSeries(s, partner, best, shape)
	return best.row > 0
}

// bridge fills each gap with the value before it, or at the start with the first that there is.
func bridge(values []int64, gaps []Gap) {
	first := 0
	for _, gap := range gaps {
		if gap.Start == first {
			first = gap.End
		} else {
			fill(values[gap.Start:gap.End], values[gap.Start-1])
		}
	}
	if first == len(values) {
		clear(values)
	} else {
		fill(values[:first], values[first])
	}
}

func (w *Writer) writeGaps(gaps []Gap) {
	w.Side.Golomb(len(gaps), 0)
	if len(gaps) == 0 {
		return
	}
	// A number's zigzag code is what gets written, and these are never negative.
	numbers, end := w.current.errors[:len(gaps)], 0
	for i, gap := range gaps {
		numbers[i], end = unzigzag(uint64(gap.Start-end)), gap.End
	}
	w.writeTokens(numbers, 0)
	for i, gap := range gaps {
		numbers[i] = unzigzag(uint64(gap.End - gap.Start - 1))
	}
	w.writeTokens(numbers, 0)
}

func (w *Writer) writeSeries(s, partner series, c choice, shape Shape) {
	c.write(&w.Side)
	c.subtract(s.errors, s.values, partner, 0)
	packed := s.errors
	if len(shape.Gaps) > 0 || c.lean != 0 || c.favourites {
		w.packed = memory.Scratch(w.packed, len(s.errors))[:0]
		stretches(shape.Gaps, len(s.errors), func(from, to int) {
			w.packed = append(w.packed, s.errors[from:to]...)
			c.leanOn(w.packed[len(w.packed)-(to-from):], partner, from, -1)
		})
		for _, gap := range shape.Gaps {
			clear(s.errors[gap.Start:gap.End])
		}
		packed = w.packed
	}
	if c.favourites {
		w.Side.Flat(int(asFavourites), int(codings))
		w.writeFavourites(packed)
	} else {
		w.Side.Flat(int(asTokens), int(codings))
		w.writeTokens(packed, c.row)
	}
}

func (w *Writer) writeTokens(errors []int64, row int) {
	w.bytes = memory.Scratch(w.bytes, len(errors))
	w.raw = splitTokens(w.bytes, w.raw[:0], errors)
	if w.sorts(w.bytes, row) {
		w.Side.Bits(1, 1)
		start := 0
		for _, end := range &w.sorter.ends {
			w.Side.Golomb(end-start, 0)
			if end > start {
				w.Bytes(w.sorter.sorted[start:end], false)
			}
			start = end
		}
	} else {
		w.Side.Bits(0, 1)
		w.Bytes(w.bytes, false)
	}
	w.Side.Bytes(w.raw)
}

// sorts reports whether it has sorted tokens into classes. They take longer to read, and lose their repeats.
func (w *Writer) sorts(tokens []byte, row int) bool {
	if !w.thorough || len(tokens) < 4<<10 || w.suitsPhrases(tokens) {
		return false
	}
	if w.sorter == nil {
		w.sorter = new(sorter)
	}
	return w.sorter.sort(tokens, row)
}
