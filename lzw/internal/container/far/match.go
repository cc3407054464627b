package far

import "github.com/plzw/plzw/lzw/internal/basics/memory"

// store is a Window or a base.
type store interface {
	// page returns bytes around a place, and where it is among them.
	page(place int64) (page []byte, at int)
	sourceAt(place int64) placedSource
}

// placedSource is a source, by its places in a store.
type placedSource struct {
	store
	name      Name
	start     int64
	low, high int64 // what may be copied
}

// match is bytes of a piece that a source has too.
type match struct {
	placedSource
	at, end int
	step    int64 // from a byte of the piece to its place in the store
}

func (m *match) length() int { return m.end - m.at }

func (m *match) thresholds() *thresholds {
	if m.name.InBase {
		return &inBase
	}
	return &inWindow
}

// repeats reports whether most of m's source is that of an earlier match too. The text then repeats
// itself, which its block's dictionary does better.
func (m *match) repeats(earlier *match) bool {
	shared := min(int64(m.end)+m.step, int64(earlier.end)+earlier.step) - max(int64(m.at)+m.step,
		int64(earlier.at)+earlier.step)
	return m.store == earlier.store && shared > int64(m.length()/2)
}

// extend returns the whole match around text[at], with the given step. It starts no earlier than first.
func (s placedSource) extend(text []byte, first, at int, step int64) match {
	m := match{s, at, at, step}
	if place := int64(at) + step; place < s.low || place >= s.high {
		return m
	}
	last := int(min(int64(len(text)), s.high-step))
	for more := true; more && m.end < last; {
		page, in := s.page(int64(m.end) + step)
		same := memory.CommonPrefix(text[m.end:last], page[in:])
		m.end, more = m.end+same, in+same == len(page)
	}
	first = int(max(int64(first), s.low-step))
	for more := true; more && m.at > first; {
		page, in := s.page(int64(m.at-1) + step)
		for ; in >= 0 && m.at > first && page[in] == text[m.at-1]; in-- {
			m.at--
		}
		more = in < 0
	}
	return m
}

// read fills p from a place in a store.
func read(s store, p []byte, place int64) {
	for len(p) > 0 {
		page, at := s.page(place)
		n := copy(p, page[at:])
		p, place = p[n:], place+int64(n)
	}
}
