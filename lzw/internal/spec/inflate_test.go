package spec

import "slices"

// The columns of a recipe, in order.
const (
	stepColumn = iota
	sizeColumn
	settingColumn
	runColumn
	lengthColumn
	sourceColumn
	distanceColumn
	rawColumn
	recipeColumns
)

// inflater is the state of a block with deflate streams: format/inflate.md.
type inflater struct {
	counter
	scheme, blockLimit int

	method method
	text   []byte
	room   int
	model  *matcher
}

func newInflater(t tally, scheme, blockLimit int) *inflater {
	z := &inflater{counter: counter{t, "inflate"}, scheme: scheme, blockLimit: blockLimit}
	z.use("scheme", scheme)
	return z
}

// piece reads a payload: section 1.
func (z *inflater) piece(payload []byte, size int) []byte {
	r := newBitReader(payload)
	if power := r.bits(6); power != 0 {
		must(10 <= power && power < 31 && 1<<power <= z.blockLimit, "a room is from 1,024 to the block limit")
		z.useIf(z.method != nil, "text that begins afresh")
		z.method, z.room = newMethod(z.tally, z.scheme-2), 1<<power
		z.text, z.model = nil, nil
	}
	form := r.bits(2)
	z.use("form", form)
	switch form {
	case 0:
		must(len(payload) > 1, "a slice's payload is not empty")
		return z.slice(payload[1:], size)
	case 2:
		z.room = 0
		return payload[1:]
	}
	must(form == 1, "a form is at most 2")
	added := r.flat(128*size) + 1
	plain := r.flat(min(added, size) + 1)
	skipped := r.flat(added - plain + 1)
	d := deflater{inflater: z, size: size, p: len(z.text)}
	for i := range d.columns {
		count := r.golomb(2)
		must(count <= size, "a column is no longer than its piece")
		sequences := prefix{counter: counter{tally{}, ""}}
		sequences.codes[0] = newCode(slices.Repeat([]int{8}, 256))
		for _, value := range sequences.sequence(r, 0, count) {
			d.columns[i].data = append(d.columns[i].data, byte(value))
		}
	}
	z.useIf(added > pieceSize, "several slices")
	for left := added; left > 0; left -= pieceSize {
		n := min(left, pieceSize)
		length := r.flat(n+n/8192+16) + 1
		r.padding()
		must(r.pos+8*length <= r.end, "every read lies within the payload")
		z.slice(payload[r.pos/8:][:length], n)
		r.pos += 8 * length
	}
	must(r.pos == r.end, "nothing follows the last slice")
	d.run()
	must(d.p == len(z.text) && d.plain == plain && d.skipped == skipped, "the steps have the stated sums")
	return d.out.data
}

func (z *inflater) slice(payload []byte, size int) []byte {
	must(len(z.text)+size <= z.room, "a text is within its room")
	slice := z.method.piece(payload, size)
	must(len(slice) == size, "a piece has exactly its size")
	z.text = append(z.text, slice...)
	return slice
}

// deflater follows the recipe of one piece: sections 2 and 3.
type deflater struct {
	*inflater
	columns        [recipeColumns]byteReader
	size, p        int
	countdown      int
	plain, skipped int
	out            deflateBits
}

func (d *deflater) take(column, most int) int {
	value := d.columns[column].varint()
	must(value <= int64(most), "a recipe's number is within bounds")
	return int(value)
}

func (d *deflater) takeBits(n int) deflateBits {
	return deflateBits{d.columns[rawColumn].take(int64(ceilDiv(n, 8))), n}
}

func (d *deflater) run() {
	windows := len(d.text) - d.p + 65536
	for steps := &d.columns[stepColumn]; steps.pos < len(steps.data); {
		step, n := d.take(stepColumn, 63), d.take(sizeColumn, 1<<25)
		must(step < 8 || step%8 >= 5, "only a deflate block has flags")
		must(step < 2 || d.p+n <= len(d.text), "a step stays within the text")
		d.use("step", step%8)
		switch step {
		case 0:
			d.out.append(d.takeBits(n))
		case 1:
			windows -= n
			must(n <= min(32768, d.p) && windows >= 0, "a window is within bounds")
			d.restart(d.p - n)
		case 2:
			d.skipped += n
		case 3, 4:
			d.out.pad()
			d.out.append(deflateBits{d.text[d.p:], 8 * n})
			d.plain += n * (4 - step)
		default:
			d.block(step, d.p+n)
		}
		if step >= 2 {
			d.p += n
		}
		must(d.out.count <= 8*d.size, "the steps stay within the piece")
	}
	must(d.countdown == 0, "the countdown is 0")
	for _, column := range d.columns {
		must(column.pos == len(column.data), "every column is used up")
	}
}

func (d *deflater) restart(origin int) {
	setting := d.take(settingColumn, 112)
	if setting == 112 {
		d.use("model that goes on", 0)
	} else {
		d.model = newMatcher(setting, origin)
		d.use("level", setting%16)
		d.use("halvings", setting/16)
	}
	must(d.countdown == 0, "the countdown is 0")
	d.countdown = d.take(runColumn, 1<<24)
}

func (d *deflater) block(step, end int) {
	final, headless, unfinished := step&8 != 0, step&16 != 0, step&32 != 0
	d.useIf(final, "final")
	d.useIf(headless, "headless")
	d.useIf(unfinished, "unfinished")
	symbols := d.symbols(end)
	var description deflateBits
	literals, distances := fixedLengths()
	blockType := 2
	switch step % 8 {
	case 5:
		blockType = 1
	case 6:
		literals, distances, description = foreseeCodes(symbols)
	case 7:
		raw := &d.columns[rawColumn]
		var bits int
		literals, distances, bits = readDescription(raw.data[raw.pos:])
		description = d.takeBits(bits)
	}
	if !headless {
		d.out.put(step/8%2, 1)
		d.out.put(blockType, 2)
		d.out.append(description)
	}
	if !unfinished {
		symbols = append(symbols, deflateSymbol{value: 256})
	}
	d.out.putSymbols(symbols, literals, distances)
}

// symbols cuts a block's bytes into tokens, and returns their symbols.
func (d *deflater) symbols(end int) (symbols []deflateSymbol) {
	m := d.model
	must(m != nil, "a deflate block has a model")
	m.text = d.text[:end]
	for p, tokens := d.p, 1; p < end; tokens++ {
		must(tokens <= 8*d.size-d.out.count, "a block has no more tokens than there are bits left")
		token, found := m.expect(p)
		if d.countdown == 1 {
			token, m.pending = d.correction(p, found), deflateMatch{}
			d.countdown = d.take(runColumn, 1<<24)
		} else if d.countdown > 1 {
			d.countdown--
		}
		if token.length == 0 {
			symbols = append(symbols, deflateSymbol{value: int(d.text[p])})
			p++
			continue
		}
		for q := p + 1; q < p+token.length && m.greedy && token.length > m.patience; q++ {
			m.leftOut[q] = true
		}
		symbols = append(symbols, token.symbols()...)
		p += token.length
	}
	return symbols
}

func (d *deflater) correction(p int, found deflateMatch) deflateMatch {
	m, f := d.model, d.take(lengthColumn, 1<<10)
	if f == 0 {
		d.use("corrected literal", 0)
		return deflateMatch{}
	}
	length := max(found.length, 3) - f/2
	if f%2 == 1 {
		length = max(found.length, 3) + (f-1)/2
	}
	must(3 <= length && length <= 258 && p+length <= len(m.text), "a correction's length is within bounds")
	s := d.take(sourceColumn, 4096)
	d.use("source", min(s, 2))
	if s == 0 {
		return deflateMatch{length, 1 + d.take(distanceColumn, 32767)}
	}
	must(length >= m.shortest, "a correction's source exists")
	for _, q := range m.chain(p, 4096) {
		if p-q <= 32768 && m.common(q, p) >= length {
			s--
			if s == 0 {
				return deflateMatch{length, p - q}
			}
		}
	}
	panic(breach("a correction's source exists"))
}
