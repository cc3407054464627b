//go:build !linux

package schedule

import "math"

// spareAddressSpace knows of no limit here.
func spareAddressSpace() int64 { return math.MaxInt64 }
