package transform

import (
	"bytes"

	"github.com/plzw/plzw/lzw/internal/transform/tables"
)

// findTable searches for the layout of a table around a place.
func (s *splitter) findTable(at int, d tables.Dialect) int {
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
		s.add(tableSpan, from, to)
	}
	return s.endSearch(tableSpan, at, to)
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
