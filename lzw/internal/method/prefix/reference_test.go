package prefix

import (
	"errors"
	"math/bits"
	"slices"
	"strings"
)

// This file is a plain decoder, written from docs/format/prefix.md. It shares
// only the built-in codes with the tuned code, and reads a bit at a time.

var errRefused = errors.New("the reference decoder refuses the payload")

// require stops the reference decoder unless a "must" of the format holds.
func require(must bool) {
	if !must {
		panic(errRefused)
	}
}

type span struct{ start, length int }

// referenceLists is the dictionary, which the reference encoder keeps too.
type referenceLists struct {
	contexts        bool
	text            []byte // as filtered
	entries, proven map[byte][]span
	sources         []int
	codes           [sequenceCount][256]int
}

func (d *referenceLists) empty() {
	d.entries, d.proven, d.sources = map[byte][]span{}, map[byte][]span{}, []int{1, 2, 3}
	for i := range d.codes {
		for symbol, length := range builtInCodes[i] {
			d.codes[i][symbol] = int(length)
		}
	}
}

func (d *referenceLists) context() byte {
	if !d.contexts || len(d.text) == 0 {
		return 0
	}
	return d.text[len(d.text)-1]
}

func (d *referenceLists) addLiteral(b byte) {
	d.entries[d.context()] = append(d.entries[d.context()], span{len(d.text), 1})
	d.text = append(d.text, b)
}

// addPhrase copies a phrase of a tier from distance back.
func (d *referenceLists) addPhrase(tier, distance, length int) {
	context, made := d.context(), span{len(d.text), length}
	d.entries[context] = append(d.entries[context], made)
	if 3 <= tier && tier < 32 {
		d.proven[context] = append(d.proven[context], made)
	}
	dropped := min(tier, 2)
	d.sources = slices.Insert(slices.Delete(d.sources, dropped, dropped+1), 0, distance)
	for range length {
		d.text = append(d.text, d.text[len(d.text)-distance])
	}
}

// band returns the list of a tier from 3 up, and the ages in its band.
func (d *referenceLists) band(tier int) (list []span, youngest, size int) {
	list, b := d.entries[d.context()], tier-3
	if tier >= 28 {
		list, b = d.proven[d.context()], tier-28
	}
	return list, len(list) >> (b + 1), len(list)>>b - len(list)>>(b+1)
}

type referenceDecoder struct{ referenceLists }

// decode returns the size bytes of the next piece.
func (d *referenceDecoder) decode(payload []byte, size int) (original []byte, err error) {
	defer func() {
		if problem := recover(); problem == errRefused { //nolint:errorlint // require panics with it as it is.
			err = errRefused
		} else if problem != nil {
			panic(problem)
		}
	}()
	in, start := &bitReader{payload: payload, end: 8 * len(payload)}, len(d.text)
	how, alignment := in.unary(3), 0
	switch how {
	case 3:
		require(in.number(5) == 0 && len(payload) == 1+size)
		d.text = append(d.text, payload[1:]...)
		d.empty()
		return payload[1:], nil
	case 2:
		alignment = in.number(2)
	}

	steps, literalCount := in.golomb(2), in.golomb(3)
	require(steps+literalCount <= size)
	runCount, extensionCount := in.flat(steps+1), in.flat(steps+1)
	resumeCount := in.flat(steps - extensionCount + 1)
	symbols, literals := in.sequence(&d.codes[0], steps), in.sequence(&d.codes[1], literalCount)
	runs := in.numbers(&d.codes[2], runCount)
	extensions := in.numbers(&d.codes[3], extensionCount)
	resumes := in.numbers(&d.codes[4], resumeCount)
	oddCount := in.number(bits.Len(uint(steps)))
	in.end -= oddCount
	require(in.at <= in.end)
	odd := &bitReader{payload: payload, at: in.end, end: 8 * len(payload)}

	for _, symbol := range symbols {
		run, tier := symbol/64, symbol%64
		if run == 3 {
			run += take(&runs)
		}
		for range run {
			d.addLiteral(byte(take(&literals)))
		}
		var distance, length int
		if tier < 3 {
			distance, length = d.sources[tier], 1+take(&resumes)
		} else {
			list, youngest, n := d.band(tier)
			age := youngest + in.splitFlat(odd, n)
			found := list[len(list)-1-age]
			distance, length = len(d.text)-found.start, found.length
			if tier < 28 {
				length += take(&extensions)
			}
		}
		require(distance <= len(d.text) && len(d.text)+length <= start+size)
		d.addPhrase(tier, distance, length)
	}
	for _, b := range literals {
		d.addLiteral(byte(b))
	}
	require(len(d.text) == start+size && len(runs)+len(extensions)+len(resumes) == 0)
	require(odd.at == odd.end && in.end-in.at < 8 && in.number(in.end-in.at) == 0)

	original = slices.Clone(d.text[start:])
	switch how {
	case 1:
		undoX86(original, start)
	case 2:
		undoARM64(original, start, alignment)
	}
	return original, nil
}

func take(from *[]int) int {
	require(len(*from) > 0)
	first := (*from)[0]
	*from = (*from)[1:]
	return first
}

// codewords spells out the codewords that follow from their lengths.
func codewords(lengths *[256]int) (words [256]string) {
	free := 0
	for length := 1; length <= 11; length++ {
		for symbol := range lengths {
			if lengths[symbol] == length {
				words[symbol] = spell(free>>(11-length), length)
				free += 2048 >> length
			}
		}
	}
	return words
}

// spell writes a number in so many binary digits.
func spell(number, width int) string {
	var digits strings.Builder
	for i := width - 1; i >= 0; i-- {
		digits.WriteByte('0' + byte(number>>i&1))
	}
	return digits.String()
}
