package prefix

import "math"

// kind says how a phrase is named.
type kind uint8

// The first three kinds resume the latest source, the one before it, and the
// one before that.
const (
	sourceCount      = 3
	entry       kind = sourceCount // an entry, and a number of the bytes that followed it
	proven      kind = entry + 1   // an item of the proven list, as it is
	literal     kind = proven + 1  // one byte
)

// A step's symbol holds its phrase's tier, and the class of its run of literals:
//
//	bits 7-6  the run's length, or longRun if that is among the numbers
//	bits 5-0  the tier: 0 to 2 resume, then the entry list's bands, then the proven list's
const (
	tierBits        = 6
	tierMask        = 1<<tierBits - 1
	longRun         = 3
	firstEntryTier  = sourceCount
	firstProvenTier = firstEntryTier + bands
)

// listSizes holds the number of items in a context's two lists.
type listSizes struct{ entries, proven uint32 }

// An item of a list is named by its age, 0 for the newest. The first band of
// ages is the older half of the list, the next is half of the rest, and so on.
const (
	bands = 25
	// rejoinBands are the old bands, from which a proven phrase that is used joins
	// its list again. That makes it young, and so cheap, for its next use.
	rejoinBands = 4
)

// bandOf returns the band of an age in a list of count items, the youngest age
// in that band, and how many ages it holds.
func bandOf(age, count uint32) (band, youngest, size uint32) {
	// The band is the last for which count>>band is still above age.
	// As floats, which hold both exactly, that is the difference of their exponents,
	// less the borrow from their fractions.
	band = (math.Float32bits(float32(count)) - math.Float32bits(float32(age+1))) >> 23 & 31
	end := count >> band
	return band, end >> 1, end - end>>1
}

// sources holds how far back the last three phrases were copied from, latest first.
type sources [sourceCount]uint32

var firstSources = sources{1, 2, 3}

// use brings the distance of a phrase of kind k to the front. It works in place:
// copying the array would cause a store-forwarding stall.
func (s *sources) use(k kind, distance uint32) {
	latest, second := s[0], s[1]
	third := s[2]
	if k >= 2 {
		third = second
	}
	if k != 0 {
		second = latest
	}
	s[0], s[1] = distance, second
	s[2] = third
}
