package transform

import (
	"bytes"

	"github.com/plzw/plzw/lzw/internal/transform/tables"
)

// findTable searches for the layout of a table around a place.
func (s *splitter) findTable(at int, d tables.Dialect) int {
	if d.Separator == s.refused && s.start+at < s.refusal.until {
		return at
	}
	s.beginSearch()
	from, to := at-d.Backward(s.piece[s.done:at]), at+d.Extent(s.piece[at:])
	if from > 0 && s.piece[from-1] != '\n' || from == 0 && s.start > 0 {
		from += bytes.IndexByte(s.piece[from:to], '\n') + 1
	}
	if to == at || !s.longEnough(to-from) || !s.afford(tableCost(to-from, d.Fields)) {
		return s.endSearch(tableSpan, at, to)
	}
	gain := s.tableFinder.Find(&s.span.table, d, s.piece[from:to], s.thorough)
	if gain >= enoughGain {
		// A sample promises too much, but a long table that gains clearly needs no second look.
		s.dialect, s.trial = d, trial{}
		if gain >= 6*enoughGain && to-from > 64<<10 && !s.thorough {
			s.trial = trial{gain: gain, side: -1, trusted: gain / 2}
		}
		if s.add(tableSpan, from, to); s.last != tableSpan && to-from > 64<<10 {
			s.refuse(d, from, to)
		}
	}
	return s.endSearch(tableSpan, at, to)
}

// refuse notes a long table that was taken apart in vain, which is costly.
func (s *splitter) refuse(d tables.Dialect, from, to int) {
	if d.Separator != s.refused {
		s.refused, s.refusal.length = d.Separator, to-from
	}
	s.refusal.length *= 4
	s.refusal.until = s.start + to + s.refusal.length
}

// resumeTable goes on with the table of the last piece.
func (s *splitter) resumeTable() {
	from := s.done
	if s.start+from > s.lastEnd {
		from += bytes.IndexByte(s.piece[from:], '\n') + 1
	}
	if to := from + s.dialect.Extent(s.piece[from:]); to-from >= minSpan {
		s.add(tableSpan, from, to)
	}
}
