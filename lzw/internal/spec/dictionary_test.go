package spec

import (
	"encoding/binary"
	"strings"
)

const (
	dictionaryMagic = "\x89LZDict\n"
	escapeValue     = 256
	noState         = -1
)

// A dictionary is what format/dictionary.md lists in section 1.
type dictionary struct {
	text                     []byte
	entries                  []entry
	symbols, literals, bands code
	states                   [][3]*code // nil if empty
	id                       int
}

// The codes of a state.
const (
	afterPhrase = iota
	afterRun
	forLiterals
)

type entry struct{ start, length, state int }

// readDictionary reads a file of either kind: sections 2 and 3.
func readDictionary(file []byte) *dictionary {
	if !strings.HasPrefix(string(file), dictionaryMagic) {
		return plainDictionary(file)
	}
	header := &byteReader{data: file, pos: len(dictionaryMagic)}
	must(header.u8() == 1, "a dictionary's version is 1")
	size := int64(header.u32())
	must(1 <= size && size <= 1<<23, "a dictionary's text has 1 to 2^23 bytes")
	d, end := &dictionary{text: header.take(size)}, len(file)-4
	must(header.pos <= end && binary.LittleEndian.Uint32(file[end:]) == crc(file[:end]), "a dictionary's check holds")
	d.id = int(1 + crc(file[:end])%65535)

	r := newBitReader(file[header.pos:end])
	d.symbols, d.literals, d.bands = r.baseCode(256), r.baseCode(256), r.baseCode(16)
	for range 1 + r.flat(255) {
		d.states = append(d.states, [3]*code{r.stateCode(), r.stateCode(), r.stateCode()})
	}
	count := r.golomb(4)
	must(count <= 32837, "a dictionary has up to 32,837 entries")
	for range count {
		e := entry{r.flat(len(d.text)), 1 + r.golomb(3), noState}
		if r.bits(1) == 1 {
			e.state = r.flat(len(d.states))
		}
		must(e.length < 65536 && e.start+e.length <= len(d.text), "an entry lies within the text")
		d.entries = append(d.entries, e)
	}
	r.finish()
	return d
}

func (r *bitReader) codewordLength() int {
	length := r.bits(4)
	must(1 <= length && length <= 11, "a length is from 1 to 11")
	return length
}

func (r *bitReader) baseCode(values int) code {
	lengths := make([]int, values)
	for value := range lengths {
		lengths[value] = r.codewordLength()
	}
	return newCode(lengths)
}

func (r *bitReader) stateCode() *code {
	n := r.golomb(4)
	if n == 0 {
		return nil
	}
	lengths := make([]int, escapeValue+1)
	for value := 0; n > 0; value, n = value+1, n-1 {
		value += r.golomb(0)
		must(value < 256, "a code's values are below 256")
		lengths[value] = r.codewordLength()
	}
	lengths[escapeValue] = r.codewordLength()
	return new(newCode(lengths))
}

func plainDictionary(file []byte) *dictionary {
	must(len(file) > 0, "a dictionary is not empty")
	d := &dictionary{text: file[max(len(file)-1<<23, 0):]}
	d.id = int(1 + crc(d.text)%65535)
	literals, symbols, bands := make([]int, 256), make([]int, 256), make([]int, 16)
	following := make([]int, escapeValue+1)
	for _, b := range d.text {
		literals[b]++
	}
	for value := range 256 {
		k, i := kindOf(value)
		literals[value]++
		symbols[value] = 1 + k.weight/(i+2)
		if k.name != "run" && k.name != "entry" {
			following[value] = symbols[value]
		}
	}
	following[escapeValue] = 1
	for band := range bands {
		bands[band] = 1 << (16 - band/2)
	}
	d.symbols, d.literals, d.bands = fitted(symbols), fitted(literals), fitted(bands)
	d.states = [][3]*code{{afterRun: new(fitted(following))}}
	return d
}

func fitted(weights []int) code {
	lengths, sum := make([]int, len(weights)), 0 // in units of 2^-11
	for value, weight := range weights {
		if weight > 0 {
			lengths[value], sum = 11, sum+1
		}
	}
	worth := func(value int) int64 { return int64(weights[value]) << lengths[value] }
	for sum < 1<<11 {
		best := -1
		for value, length := range lengths {
			if length > 0 && sum+1<<(11-length) <= 1<<11 && (best < 0 || worth(value) > worth(best)) {
				best = value
			}
		}
		sum += 1 << (11 - lengths[best])
		lengths[best]--
	}
	return newCode(lengths)
}
