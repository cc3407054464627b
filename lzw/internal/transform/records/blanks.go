package records

import "github.com/plzw/plzw/lzw/internal/transform/column"

// minBlank is the shortest stretch of one value that becomes a gap.
const minBlank = 32

// findBlanks lists, in the room of gaps, the long stretches of one value in a noisy column, such as a
// scan's background or a sound's silences. As gaps they need no predictor, and the other errors no
// dictionary. It lists none if they are few, or if the rest is smooth enough for a dictionary anyway.
func findBlanks(gaps []column.Gap, values []int64) []column.Gap {
	var blank int64
	covered, looks, level := 0, 0, 0 // level counts the looks that saw two equal values, but no blank
	for at := 0; at+minBlank < len(values) && len(gaps) < column.MaxGaps; at += minBlank / 2 {
		value := values[at]
		if looks++; value != values[at+1] {
			continue
		}
		start, end := at, at+2
		for end < len(values) && end < at+minBlank && values[end] == value {
			end++
		}
		for start > 0 && start > at-minBlank && values[start-1] == value {
			start--
		}
		if end-start < minBlank || len(gaps) > 0 && value != blank {
			if level++; level > 64+looks/2 {
				return gaps[:0]
			}
			continue
		}
		for end < len(values) && values[end] == value {
			end++
		}
		blank, gaps, covered = value, append(gaps, column.Gap{Start: start, End: end}), covered+end-start
		at = end - minBlank/2
	}
	if covered < len(values)/16 || level > looks/4 {
		return gaps[:0]
	}
	return gaps
}
