package records

import "math/bits"

// profile tells records of one layout from their surroundings. It holds, for each
// byte of the record, how many bits that usually changes by from one record to the next.
type profile struct {
	size  int
	usual [MaxSize]int32 // in units of 1/profileUnit bits
	seen  [MaxSize]int32 // the same, for the stretch in hand
}

const (
	profileUnit = 64
	// strange is the mean distance from the usual at which a stretch is of another layout.
	strange = profileUnit * 3 / 2
	// stretchSize is about the step in which a span grows.
	stretchSize = 4 << 10
	shortStep   = 256
)

// lesson returns how many bytes a profile learns from.
func lesson(data []byte, size int) int { return min(len(data)/size, max(minCount, 8<<10/size)) * size }

// learnStart takes the first of some records for the usual.
func (p *profile) learnStart(data []byte, size int) { p.learn(data[:lesson(data, size)], size) }

// learnEnd takes the last of some records for the usual.
func (p *profile) learnEnd(data []byte, size int) { p.learn(data[len(data)-lesson(data, size):], size) }

func (p *profile) learn(data []byte, size int) {
	p.size = size
	p.measure(data, 2<<10)
	copy(p.usual[:size], p.seen[:])
}

// measure fills p.seen from about so many bytes of data. Blank stretches would suit any
// layout, so it passes over records that are like the one before, and reports false if most are.
func (p *profile) measure(data []byte, budget int) bool {
	size, seen := p.size, p.seen[:p.size]
	count := len(data)/size - 1
	samples, used := min(max(budget/size, 6), count), 0
	clear(seen)
	for i := range samples {
		at := scattered(i, samples, count) * size
		record, next := data[at:][:len(seen)], data[at+size:][:len(seen)]
		var changed int32
		for j := range seen {
			seen[j] += changeBits[next[j]-record[j]]
			changed |= changeBits[next[j]-record[j]]
		}
		used += int(min(changed, 1))
	}
	for j := range seen {
		seen[j] = seen[j] * (profileUnit * 256 / int32(max(used, 1))) / 256
	}
	return used > samples/4
}

// changeBits holds the bits in the zigzag code of each difference of bytes.
var changeBits = func() (table [256]int32) {
	for d := range table {
		table[d] = int32(bits.Len8(uint8(int8(d)<<1 ^ int8(d)>>7)))
	}
	return table
}()

// fits reports whether a stretch is like the usual, and if so lets the usual drift toward it.
func (p *profile) fits(stretch []byte) bool {
	if !p.measure(stretch, 96) {
		return true
	}
	var distance int32
	for j, seen := range p.seen[:p.size] {
		distance += max(seen-p.usual[j], p.usual[j]-seen)
	}
	if int(distance) > strange*p.size {
		return false
	}
	for j, seen := range p.seen[:p.size] {
		p.usual[j] += (seen - p.usual[j]) / 4
	}
	return true
}

// forward returns how many bytes of whole records data begins with.
func (p *profile) forward(data []byte) int {
	return p.extent(len(data), func(from, to int) []byte { return data[from:to] })
}

// backward returns how many bytes of whole records data ends with.
func (p *profile) backward(data []byte) int {
	usual := p.usual
	defer func() { p.usual = usual }()
	return p.extent(len(data), func(from, to int) []byte { return data[len(data)-to : len(data)-from] })
}

// extent walks in long steps until three in a row do not fit, and then finds the edge in short ones.
func (p *profile) extent(limit int, stretch func(from, to int) []byte) int {
	limit -= limit % p.size
	long, short := max(stretchSize/p.size, 8)*p.size, max(shortStep/p.size, 4)*p.size
	good := 0
	for at, misfits := 0, 0; at+long <= limit && misfits < 3; at += long {
		if misfits++; p.fits(stretch(at, at+long)) {
			good, misfits = at+long, 0
		}
	}
	// The edge may be in the last long step that seemed to fit.
	end := min(good+long, limit)
	if limit-good >= long {
		good = max(good-long/2/p.size*p.size, 0)
	}
	for at, misfits := good, 0; misfits < 3; at += short {
		if at+short > end {
			if misfits == 0 {
				return end
			}
			break
		}
		if misfits++; p.fits(stretch(at, at+short)) {
			good, misfits = at+short, 0
		}
	}
	return good
}
