package far

import "sort"

// Whole is bytes of a piece that compress far better together, as a deflate stream does.
// A copy of a few of them would cost more than it saves.
type Whole struct{ Start, End int }

// wholeShare says that a copy must take a third of a Whole, which is about what that saves.
const wholeShare = 3

// spoils reports whether a match takes some of w, but too little.
func (w Whole) spoils(m *match) bool {
	shared := min(w.End, m.end) - max(w.Start, m.at)
	return shared > 0 && shared < min((w.End-w.Start)/wholeShare, alwaysPays)
}

// spareWholes shortens a match at either end, where it would spoil a Whole.
func (f *Finder) spareWholes(m *match) {
	for _, edge := range []int{m.at, m.end - 1} {
		i := sort.Search(len(f.Wholes), func(i int) bool { return f.Wholes[i].End > edge })
		if i == len(f.Wholes) || !f.Wholes[i].spoils(m) {
			continue
		}
		switch w := f.Wholes[i]; {
		case w.Start > m.at:
			m.end = w.Start
		case w.End < m.end:
			m.at = w.End
		default:
			f.passed = max(f.passed, m.end)
			m.end = m.at
		}
	}
}

// Copies returns those of the last piece, in order.
func (f *Finder) Copies() []Copy { return f.list.Copies }
