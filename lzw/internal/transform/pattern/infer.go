package pattern

import (
	"bytes"
	"math/bits"
	"slices"
)

// MaxSample is the most cells that Infer takes.
const MaxSample = 32

// Infer sets p to the pattern that suits a sample of cells best, and reports whether there is one.
// No cell is empty. The pattern is for printed floats only if that is allowed.
func (p *Pattern) Infer(cells [][]byte, floats bool) bool {
	found := p.inferDigits(cells)
	return floats && p.inferFloats(cells, found) || found
}

// misfitBits is about what a long number costs as text.
const misfitBits = 96

// price returns roughly how many bits a pattern would leave of the cells.
func (p *Pattern) price(cells [][]byte) (price int) {
	var last int64
	for i, cell := range cells {
		n, ok := p.Parse(cell)
		if !ok {
			price += misfitBits
			continue
		}
		if i > 0 {
			price += bits.Len64(abs(n - last))
		}
		last = n
	}
	return price
}

func (p *Pattern) fitting(cells [][]byte) (count int) {
	for _, cell := range cells {
		if _, ok := p.Parse(cell); ok {
			count++
		}
	}
	return count
}

// isPadded reports whether spaces in front seem to make the cells equally long.
func isPadded(cells [][]byte) bool {
	return len(cells[0]) == len(cells[len(cells)/2]) && len(cells[0]) == len(cells[len(cells)-1]) &&
		slices.ContainsFunc(cells, func(cell []byte) bool { return cell[0] == ' ' })
}

// inferDigits sets p to a pattern of digits that fits many of the cells, and reports whether there is one.
// Each cell that does not fit yet proposes a change.
func (p *Pattern) inferDigits(cells [][]byte) bool {
	const maxFailures = 4
	padded := isPadded(cells)
	best, failures := 0, 0
	for i := 0; i < len(cells) && failures < maxFailures; i++ {
		var proposed Pattern
		if best > 0 && p.fitting(cells[i:i+1]) == 1 || !proposed.learn(cells[i], padded) {
			continue
		}
		if best > 0 {
			proposed = p.widen(&proposed)
		}
		if count := proposed.fitting(cells); count > best {
			*p, best = proposed, count
		} else {
			failures++
		}
	}
	// Where some zeros are left out, so are others that the sample has not shown, but for that in "1.0".
	if best > 0 && 0 < p.optional && p.optional < p.lastRun()-1 {
		loose := *p
		loose.optional = p.lastRun() - 1
		if loose.index() && loose.fitting(cells) >= best {
			*p = loose
		}
	}
	return best > len(cells)/4
}

// learn makes p the pattern of one cell, with a single place for its first digits
// unless they begin with a zero. It reports whether there is such a pattern.
func (p *Pattern) learn(cell []byte, padded bool) bool {
	*p = Pattern{}
	if padded {
		p.width, cell = len(cell), bytes.TrimLeft(cell, " ")
	}
	// Of too many digits, the first are taken for text. In a time they seldom change.
	first, digits := len(cell), 0
	for at := len(cell) - 1; at >= 0; at-- {
		if !isDigit(cell[at]) {
			continue
		}
		digits++
		if digits <= maxDigits && (at == 0 || !isDigit(cell[at-1])) {
			first = at
		}
	}
	if first == len(cell) || len(cell) > maxText || bytes.IndexByte(cell, place) >= 0 {
		return false
	}
	prefix, rest := cell[:first], cell[first:]
	if len(prefix) < 2 || !isDigit(prefix[len(prefix)-2]) {
		prefix = bytes.TrimSuffix(prefix, []byte{'-'})
	}
	if rest[0] != '0' {
		for len(rest) > 1 && isDigit(rest[1]) {
			rest = rest[1:]
		}
	}
	p.size = copy(p.text[:], prefix)
	for _, b := range rest {
		if isDigit(b) {
			b = place
		}
		p.text[p.size], p.size = b, p.size+1
	}
	return p.index()
}

// fraction returns the pattern's point and decimals. It reports false
// unless its places are a whole number, or that and a fraction.
func (p *Pattern) fraction() (fraction []byte, ok bool) {
	fraction = bytes.TrimLeft(p.text[p.places[0]:p.places[p.count-1]+1], "\x00")
	return fraction, len(fraction) == 0 || (fraction[0] == '.' || fraction[0] == ',') && len(fraction) == 1+p.lastRun()
}

// widen returns a pattern that may fit the cells of both p and other.
func (p *Pattern) widen(other *Pattern) Pattern {
	prefix, suffix := p.ends()
	otherPrefix, otherSuffix := other.ends()
	fraction, ok := p.fraction()
	otherFraction, otherOK := other.fraction()
	if !ok || !otherOK || !bytes.Equal(prefix, otherPrefix) || !bytes.Equal(suffix, otherSuffix) ||
		len(fraction) == len(otherFraction) {
		return *other
	}
	wide := *p
	if len(otherFraction) > len(fraction) {
		wide = *other
	}
	required := min(max(len(fraction)-1, 0)-p.optional, max(len(otherFraction)-1, 0))
	wide.optional = wide.lastRun() - required
	if !wide.index() {
		return *other
	}
	return wide
}
