package huffman

import "github.com/plzw/plzw/lzw/internal/basics/bitio"

const (
	// chunkSize is the step in which sections grow.
	chunkSize = 2 * sectionUnit
	// coarseness multiplies that step for a Writer that is Coarse.
	coarseness = 4
	// sectionBits is about what it costs to begin a section with a new code.
	sectionBits = 480
	// fewSymbols is a sequence too short to be given a code of its own, if more
	// are likely to follow.
	fewSymbols = 128
	// constantBits is the size of a section that repeats one symbol.
	constantBits = 10
	// Plain bytes decode much faster, so a code must save a bit for every symbolsPerSavedBit.
	symbolsPerSavedBit = 32
)

// Writer writes one of the sequences in each piece of a block. Its Huffman code
// carries over from piece to piece.
type Writer struct {
	// Coarse makes sections longer, which saves time on both sides and costs a little size.
	Coarse bool

	builtIn, lengths *Lengths
	current          Lengths
	previous         Lengths // the code before the last Write
	codewords        [256]codeword
	stale            bool // codewords does not follow from lengths yet
	started          bool
	trend            trend
	trial            bitio.Writer
}

// codeword has its bits above a byte with their number, so that one load gives both.
type codeword uint32

// Reset begins a block, with the code that the Reader begins with.
func (w *Writer) Reset(builtIn *Lengths) {
	*w = Writer{Coarse: w.Coarse, builtIn: builtIn, lengths: builtIn, stale: true, trial: w.trial}
}

// Write writes symbols, but not their number. Sections of at least laned
// symbols get lanes, which cost about ten bytes and decode six times as fast.
func (w *Writer) Write(out *bitio.Writer, symbols []byte, laned int) {
	w.previous = *w.lengths
	if w.started && 0 < len(symbols) && len(symbols) < fewSymbols {
		w.writeFew(out, symbols)
		return
	}
	w.started = true
	for mayBeNoise := true; len(symbols) > 0; {
		var counts Counts
		size := 0
		if mayBeNoise {
			size = noiseSize(symbols)
		}
		if size > 0 {
			WritePlain(out, symbols, size)
		} else {
			size = w.nextSection(symbols, &counts)
			out.Flat(units(size)-1, units(len(symbols)))
			mayBeNoise = w.writeSection(out, symbols[:size], &counts, laned) == plain
		}
		symbols = symbols[size:]
	}
}

// Undo goes back to the code before the last Write, whose bits the Reader will not get.
func (w *Writer) Undo() { w.use(&w.previous) }

func (w *Writer) use(code *Lengths) {
	w.current = *code
	w.lengths, w.stale = &w.current, true
}

// noiseSize returns how many of symbols are, by samples, too even for a code to pay.
func noiseSize(symbols []byte) (size int) {
	const (
		step, samples, sampleSize = 8 * chunkSize, 64, 32
		// So many random bytes seem to have 7.91 bits each, give or take 0.008.
		leastBits = samples * sampleSize * 788 / 100
	)
	for ; size < len(symbols); size += step {
		first := min(size, len(symbols)-step) // The last step may overlap the one before.
		if first < 0 {
			return 0
		}
		var counts Counts
		for i := range samples {
			// The samples drift, so that they meet every field of a record.
			for _, symbol := range symbols[first+i*(step/samples-1):][:sampleSize] {
				counts[symbol]++
			}
		}
		if counts.entropy() < leastBits {
			return size
		}
	}
	return len(symbols)
}

// WritePlain writes the first size of a sequence's remaining symbols as a section of plain bytes.
func WritePlain(out *bitio.Writer, symbols []byte, size int) {
	out.Flat(units(size)-1, units(len(symbols)))
	writePlain(out, symbols[:size])
}

func writePlain(out *bitio.Writer, symbols []byte) {
	out.Unary(int(plain), int(plain))
	out.Bytes(symbols)
}

// nextSection returns how many of symbols should share a code, and counts them.
// It takes in chunks until one would be cheaper with a code of its own.
func (w *Writer) nextSection(symbols []byte, counts *Counts) int {
	step := chunkSize
	if w.Coarse {
		step *= coarseness
	}
	size := min(step, len(symbols))
	counts.Add(symbols[:size])
	if size == len(symbols) {
		return size
	}
	for cost := counts.entropy(); size < len(symbols); {
		// A long section has shown that the data is steady, so it takes longer steps.
		end := min(size+max(step, size/4&^(chunkSize-1)), len(symbols))
		var chunk Counts
		chunk.Add(symbols[size:end])
		apart := cost + chunk.entropy() + sectionBits
		chunk.merge(counts)
		cost = chunk.entropy()
		if cost > apart {
			break
		}
		*counts, size = chunk, end
	}
	return size
}

// writeSection writes a section in the cheapest form, which it returns.
func (w *Writer) writeSection(out *bitio.Writer, symbols []byte, counts *Counts, laned int) form {
	keepCost := w.lengths.cost(counts)
	if int(counts[symbols[0]]) == len(symbols) {
		if keepCost > constantBits {
			out.Unary(int(constant), int(plain))
			out.Bits(int(symbols[0]), 8)
			return constant
		}
		w.writeCoded(out, symbols, w.lengths, laned)
		return sameCode
	}
	fitted := fit(counts)
	changeCost := fitted.cost(counts) + w.descriptionCost(&fitted)
	switch plainCost := 8*len(symbols) + 8 - len(symbols)/symbolsPerSavedBit; {
	case plainCost < min(keepCost, changeCost):
		writePlain(out, symbols)
		return plain
	case changeCost < keepCost:
		w.writeCoded(out, symbols, &fitted, laned)
		return newCode
	}
	w.writeCoded(out, symbols, w.lengths, laned)
	return sameCode
}

// writeFew writes one of many short sequences. They share a code that has a
// codeword for every symbol, and that changes only when the trend has.
func (w *Writer) writeFew(out *bitio.Writer, symbols []byte) {
	keepCost := 0
	for _, symbol := range symbols {
		w.trend.counts[symbol]++
		keepCost += int(w.lengths[symbol])
		if w.lengths[symbol] == 0 {
			keepCost = impossible
		}
	}
	if w.trend.reviewDue(len(symbols)) || keepCost >= impossible {
		fitted := w.trend.code(w.builtIn)
		if fitted.cost(&w.trend.counts)+w.descriptionCost(&fitted) < w.lengths.cost(&w.trend.counts) {
			w.writeCoded(out, symbols, &fitted, minLaned)
			return
		}
	}
	if keepCost > 8*(len(symbols)+1) {
		writePlain(out, symbols)
	} else {
		w.writeCoded(out, symbols, w.lengths, minLaned)
	}
}

func (w *Writer) descriptionCost(lengths *Lengths) int {
	w.trial = bitio.Writer{Payload: w.trial.Payload[:0]}
	lengths.describe(&w.trial, w.lengths)
	return int(w.trial.Offset) + 1
}

// writeCoded writes a section in the given code, which it describes if it is new.
func (w *Writer) writeCoded(out *bitio.Writer, symbols []byte, lengths *Lengths, laned int) {
	if lengths == w.lengths {
		out.Unary(int(sameCode), int(plain))
	} else {
		out.Unary(int(newCode), int(plain))
		lengths.describe(out, w.lengths)
		w.use(lengths)
	}
	if w.stale {
		w.assignCodewords()
	}
	if len(symbols) < max(laned, minLaned) {
		if len(symbols) >= minLaned {
			out.Bits(0, 1)
		}
		w.writeLane(out, symbols, 1)
		return
	}
	out.Bits(1, 1)
	sizes, width := out.Offset, laneSizeWidth(len(symbols))
	for range lanes - 1 {
		out.Bits(0, width)
	}
	for lane := range lanes {
		start := out.Offset
		w.writeLane(out, symbols[lane:], lanes)
		if lane < lanes-1 {
			out.Patch(sizes+uint64(lane*width), int(out.Offset-start), width)
		}
	}
}

func (w *Writer) assignCodewords() {
	next := w.lengths.firstCodewords()
	for symbol, length := range w.lengths {
		w.codewords[symbol] = codeword(next[length&15])>>((MaxLength-length)&15)<<8 | codeword(length)
		next[length&15] += codeSpace >> (length & 15)
	}
	w.stale = false
}

// writeLane writes the codeword of every stride'th symbol.
func (w *Writer) writeLane(out *bitio.Writer, symbols []byte, stride uint) {
	p := out.Open((len(symbols)/int(stride) + 1) * MaxLength)
	payload := out.Payload
	add := func(symbol byte) {
		c := w.codewords[symbol]
		p = p.Add(uint64(c>>8), uint(c&63))
	}
	// Constant strides spare the bounds checks.
	for ; stride == lanes && len(symbols) > round; symbols = symbols[round:] {
		add(symbols[0])
		add(symbols[lanes])
		add(symbols[2*lanes])
		add(symbols[3*lanes])
		add(symbols[4*lanes])
		p = p.Store(payload)
	}
	for ; stride == 1 && len(symbols) > perLoad; symbols = symbols[perLoad:] {
		add(symbols[0])
		add(symbols[1])
		add(symbols[2])
		add(symbols[3])
		add(symbols[4])
		p = p.Store(payload)
	}
	for i := uint(0); i < uint(len(symbols)); i += stride {
		add(symbols[i])
		p = p.Store(payload)
	}
	out.Close(p)
}
