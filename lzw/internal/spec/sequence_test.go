package spec

import "strings"

// The sequences of a payload, in order.
const (
	symbolSequence = iota
	literalSequence
	longRunSequence
	extensionSequence
	resumedSequence
	sequenceCount
)

// builtInLengths is format/prefix.md, section 7.
var builtInLengths = [sequenceCount]string{
	"B78455566679BBBBBBBBBBBBBBBB6666678ABBBBBBBBBBBBBBBBBBBBBBBBBBBB" +
		"6AA66677789BBBBBBBBBBBBBBBBB888889ABBBBBBBBBBBBBBBBBBBBBBBBBBBBB" +
		"7BB7777889ABBBBBBBBBBBBBBBBB89899ABBBBBBBBBBBBBBBBBBBBBBBBBBBBBB" +
		"68944455679ABBBBBBBBBBBBBBBB5566689A",
	"BBBBBBBBB86BBBBBBBBBBBBBBBBBBBBB4A69BBA9778A766677788989997A877B" +
		"B898889998BB89888B8789AABAB9A9A795655466659856556A54467787A9B9",
	"333444555556666677777788888889999999999AAAAAABBBBA",
	"7A62334445566677778888899999999AAAAA",
	"B234445555566667777777788889999999999999999AAAAAAAABABBBBBBBBBBB" +
		"BBBBBBA",
}

func builtInCode(which int) code {
	digits := builtInLengths[which]
	digits += strings.Repeat("B", 256-len(digits))
	var lengths []int
	for _, digit := range digits {
		lengths = append(lengths, strings.IndexRune("0123456789AB", digit))
	}
	return newCode(lengths)
}

// numbers reads n numbers: format/prefix.md, section 3.
func (p *prefix) numbers(r *bitReader, which, n int) []int {
	numbers := p.sequence(r, which, n)
	for i := range numbers {
		if numbers[i] == 255 {
			numbers[i] += r.golomb(7)
			must(numbers[i] <= 1<<18, "a number is at most 2^18")
			p.use("escape in sequence", which)
		}
	}
	return numbers
}

// sequence reads n values: format/prefix.md, section 4.
func (p *prefix) sequence(r *bitReader, which, n int) []int {
	var values []int
	for len(values) < n {
		p.useIf(len(values) > 0, "several sections")
		left := n - len(values)
		section := make([]int, min(1024*(r.flat(ceilDiv(left, 1024))+1), left))
		form := r.unary(3)
		p.use("form", form)
		switch form {
		case 0:
			p.codewords(r, p.codes[which], section)
		case 1:
			p.codes[which] = p.description(r, p.codes[which])
			p.use("description in sequence", which)
			p.codewords(r, p.codes[which], section)
		case 2:
			value := r.bits(8)
			for i := range section {
				section[i] = value
			}
		case 3:
			r.padding()
			for i := range section {
				section[i] = r.bits(8)
			}
		}
		values = append(values, section...)
	}
	return values
}

func (p *prefix) codewords(r *bitReader, c code, section []int) {
	lanes := 1
	if len(section) >= 256 {
		if r.bits(1) == 1 {
			lanes = 8
		}
		p.use("lanes", lanes)
	}
	p.useIf(len(section) == 255, "section just too small for lanes")
	p.useIf(len(section) == 256, "section just large enough for lanes")

	sizes := make([]int, lanes-1) // the last lane's is not given
	for lane := range sizes {
		sizes[lane] = r.bits(width(11 * ceilDiv(len(section), 8)))
	}
	for lane := range lanes {
		start := r.pos
		for i := lane; i < len(section); i += lanes {
			section[i] = c.read(r)
		}
		must(lane == lanes-1 || r.pos-start == sizes[lane], "a lane has its stated size")
	}
}

func (p *prefix) description(r *bitReader, current code) code {
	lowBits := r.bits(1)
	p.use("r", lowBits)
	lengths := make([]int, 256)
	value, sum := 0, 0 // the sum of 2^-length, in units of 2^-11
	for round := 0; sum < 1<<11; round++ {
		value += r.golomb(0) + min(round, 1)
		end := value + r.golomb(1) + 1
		must(end <= 256, "described values are below 256")
		for ; value < end; value++ {
			q := r.unary(21)
			f := q<<lowBits + r.bits(lowBits)
			length := current.lengths[value]
			if length == 0 {
				length = 11
				p.use("described value that had no codeword", 0)
			}
			if f%2 == 0 {
				length += f / 2
			} else {
				length -= (f + 1) / 2
			}
			must(1 <= length && length <= 11, "a length is from 1 to 11")
			lengths[value] = length
			sum += 1 << (11 - length)
		}
	}
	return newCode(lengths)
}
