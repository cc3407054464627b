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
	// A profile learns from lessonSize bytes, and a span grows by stepSize at a time, or more for long records.
	lessonSize, stepSize = 8 << 10, 512
	// patience is how many steps that do not fit end a span.
	patience = 16
)

// lesson returns how many bytes of some records a profile learns from.
func lesson(data []byte, size int) int {
	return min(len(data)/size, max(minCount, lessonSize/size)) * size
}

// learn takes some records for the usual.
func (p *profile) learn(records []byte, size int) {
	p.size = size
	p.measure(records, lessonSize/4)
	p.usual = p.seen
}

// measure fills p.seen from about so many bytes of some records. Blank stretches would suit any
// layout, so it passes over records that are like the one before, and reports false if most are.
func (p *profile) measure(records []byte, sampleSize int) bool {
	const fewest = 6
	seen := p.seen[:p.size]
	count := len(records)/p.size - 1
	samples, used := min(max(sampleSize/p.size, fewest), count), 0
	clear(seen)
	for i := range samples {
		at := scattered(i, samples, count) * p.size
		record, next := records[at:][:len(seen)], records[at+p.size:][:len(seen)]
		changed := 0
		for j := range seen {
			change := int8(next[j] - record[j])
			length := bits.Len8(uint8(change<<1 ^ change>>7))
			seen[j] += int32(length)
			changed |= length
		}
		used += min(changed, 1)
	}
	weight := profileUnit << 8 / int32(max(used, 1))
	for j := range seen {
		seen[j] = seen[j] * weight >> 8
	}
	return used > samples/4
}

// fits reports whether a stretch is like the usual, and if so lets the usual drift toward it.
func (p *profile) fits(stretch []byte) bool {
	const sampleSize, inertia = 64, 8
	if !p.measure(stretch, sampleSize) {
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
		p.usual[j] += (seen - p.usual[j]) / inertia
	}
	return true
}

// extent returns how many bytes of whole records data begins with, or if backward ends with.
// It bridges a stretch that does not fit, if half as much that does comes after it.
func (p profile) extent(data []byte, backward bool) (size int) {
	const fewestRecords = 8
	step := max(stepSize/p.size, fewestRecords) * p.size
	for at, behind := 0, 0; behind < patience; at += step {
		if at+step > len(data) {
			if behind == 0 {
				return len(data) - len(data)%p.size
			}
			break
		}
		from := at
		if backward {
			from = len(data) - at - step
		}
		switch {
		case !p.fits(data[from:][:step]):
			behind++
		case behind > 1:
			behind -= 2
		default:
			size, behind = at+step, 0
		}
	}
	return size
}
