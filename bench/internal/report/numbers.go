package report

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/plzw/plzw/bench/internal/measure"
)

// byteSize shows four digits, as the codecs often differ only in the third.
func byteSize(bytes int64) string {
	if bytes < 1000 {
		return fmt.Sprint(bytes, " B")
	}
	return humanize.BytesN(uint64(bytes), 4)
}

// change shows how much larger size is than base.
func change(size, base int64) string {
	return fmt.Sprintf("%+.1f%%", measure.Change(size, base))
}

// Speed shows the median speed in MB/s.
func Speed(times measure.Times, size int64) string {
	switch speed := times.Speed(size); {
	case speed < 1:
		return fmt.Sprintf("%.3f", speed)
	case speed < 100:
		return fmt.Sprintf("%.1f", speed)
	default:
		return fmt.Sprintf("%.0f", speed)
	}
}

// Spread shows the spread of the times, or nothing for one run.
func Spread(times measure.Times) string {
	if percent, ok := times.Spread(); ok {
		return fmt.Sprintf("±%.0f%%", percent)
	}
	return ""
}
