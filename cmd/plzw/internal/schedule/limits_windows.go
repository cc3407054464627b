package schedule

import "math"

// spareFiles has no limit to report: Windows allows millions of handles.
func spareFiles() int { return math.MaxInt32 }
