//go:build !linux

package codec

import "math"

// spareAddressSpace knows of no limit here.
func spareAddressSpace() int64 { return math.MaxInt64 }
