package spec

import (
	"encoding/binary"
	"slices"
)

// A deflateMatch with no length is a literal, or no match.
type deflateMatch struct{ length, distance int }

// matcher is the model: format/inflate.md, section 4.
type matcher struct {
	greedy                        bool
	patience, good, enough, links int
	shortest, reach               int

	text    []byte // up to the deflate block's end
	origin  int
	leftOut map[int]bool
	pending deflateMatch
	places  map[uint32][]int // by hash, of those from the origin up to hashed
	hashed  int
}

func newMatcher(setting, origin int) *matcher {
	level := setting % 16
	m := &matcher{greedy: level <= 3, shortest: 3, reach: 32768>>(setting/16) - 262,
		origin: origin, hashed: origin, leftOut: map[int]bool{}, places: map[uint32][]int{}}
	if level >= 10 {
		m.shortest, m.reach = 4, 32768
		level -= 6
	}
	m.patience = []int{0, 4, 5, 6, 4, 16, 16, 32, 128, 258}[level]
	m.good = []int{0, 0, 0, 0, 4, 8, 8, 8, 32, 32}[level]
	m.enough = []int{0, 8, 16, 32, 16, 32, 128, 128, 258, 258}[level]
	m.links = []int{0, 4, 8, 32, 16, 32, 128, 256, 1024, 4096}[level]
	return m
}

func (m *matcher) hash(p int) uint32 {
	if m.shortest == 4 {
		return binary.LittleEndian.Uint32(m.text[p:]) * 2654435761 >> 17
	}
	return (1024*uint32(m.text[p]) ^ 32*uint32(m.text[p+1]) ^ uint32(m.text[p+2])) % (1 << 15)
}

// chain returns the first places of a place's chain.
func (m *matcher) chain(p, count int) (chain []int) {
	for ; m.hashed < p; m.hashed++ {
		if !m.leftOut[m.hashed] {
			m.places[m.hash(m.hashed)] = append(m.places[m.hash(m.hashed)], m.hashed)
		}
	}
	for _, q := range slices.Backward(m.places[m.hash(p)]) {
		if len(chain) == count {
			break
		} else if q < p {
			chain = append(chain, q)
		}
	}
	return chain
}

func (m *matcher) common(earlier, p int) (n int) {
	for n < 258 && p+n < len(m.text) && m.text[earlier+n] == m.text[p+n] {
		n++
	}
	return n
}

func (m *matcher) search(q, have int) (best deflateMatch) {
	links := m.links
	if !m.greedy && m.shortest == 3 && have >= m.good {
		links /= 4
	}
	for i, place := range m.chain(q, links) {
		if place == m.origin || q-place > m.reach || q-place == m.reach && i > 0 {
			break
		}
		if n := m.common(place, q); n > have {
			best, have = deflateMatch{n, q - place}, n
			if n >= m.enough {
				break
			}
		}
	}
	return best
}

func (m *matcher) expect(p int) (expected, found deflateMatch) {
	var none deflateMatch
	if len(m.text)-p < m.shortest {
		return none, none
	}
	if m.greedy {
		found = m.search(p, 2)
		return found, found
	}
	found, m.pending = m.pending, none
	if found == none {
		found = m.search(p, m.shortest-1)
	}
	if found == none || found.length == m.shortest && found.distance > 4096 {
		return none, none
	}
	if found.length < m.patience && p+1+found.length < len(m.text) {
		m.pending = m.search(p+1, found.length)
	}
	if m.pending != none {
		return none, found
	}
	return found, found
}
