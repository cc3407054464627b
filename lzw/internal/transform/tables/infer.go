package tables

import (
	"bytes"
	"slices"
)

func isDigit(b byte) bool { return b-'0' <= 9 }

// learn makes p the pattern of one cell, with a single slot for its first digits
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
		if digits++; digits <= maxDigits && (at == 0 || !isDigit(cell[at-1])) {
			first = at
		}
	}
	if first == len(cell) || len(cell) > maxPattern || bytes.IndexByte(cell, wrap) >= 0 {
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
			b = slot
		}
		p.text[p.size], p.size = b, p.size+1
	}
	return p.index()
}

// decimal takes a pattern apart. It reports false unless its slots are a whole number, or that and a fraction.
func (p *Pattern) decimal() (prefix, fraction, suffix []byte, ok bool) {
	first, after := int(p.slots[0]), int(p.slots[p.count-1])+1
	prefix, suffix = p.text[:first], p.text[after:p.size]
	fraction = bytes.TrimLeft(p.text[first:after], "\x00")
	return prefix, fraction, suffix, len(fraction) == 0 ||
		(fraction[0] == '.' || fraction[0] == ',') && len(fraction) == 1+p.lastRun()
}

// widen returns a pattern that may fit the cells of both p and other.
func (p *Pattern) widen(other *Pattern) Pattern {
	prefix, fraction, suffix, ok := p.decimal()
	otherPrefix, otherFraction, otherSuffix, otherOK := other.decimal()
	if !ok || !otherOK || !bytes.Equal(prefix, otherPrefix) || !bytes.Equal(suffix, otherSuffix) ||
		len(fraction) == len(otherFraction) {
		return *other
	}
	wide := *p
	if len(otherFraction) > len(fraction) {
		wide = *other
	}
	required := min(max(len(fraction)-1, 0)-p.optional, max(len(otherFraction)-1, 0))
	if wide.optional = wide.lastRun() - required; !wide.index() {
		return *other
	}
	return wide
}

// infer sets p to a pattern that fits most of the cells, and reports whether there is one.
func (p *Pattern) infer(cells [][]byte) bool {
	fitting := func(p *Pattern) (count int) {
		for _, cell := range cells {
			if _, ok := p.parse(cell); ok {
				count++
			}
		}
		return count
	}
	// Cells that are all as long may be padded. Each that does not fit yet proposes a change.
	padded := slices.ContainsFunc(cells, func(cell []byte) bool { return cell[0] == ' ' }) &&
		len(cells[0]) == len(cells[len(cells)/2]) && len(cells[0]) == len(cells[len(cells)-1])
	best, failures := 0, 0
	for _, cell := range cells {
		var proposed Pattern
		if best > 0 {
			if _, ok := p.parse(cell); ok {
				continue
			}
		}
		if !proposed.learn(cell, padded) {
			continue
		}
		if best > 0 {
			proposed = p.widen(&proposed)
		}
		if count := fitting(&proposed); count > best {
			*p, best = proposed, count
		} else if failures++; failures == 4 {
			break
		}
	}
	return best > len(cells)/4
}
