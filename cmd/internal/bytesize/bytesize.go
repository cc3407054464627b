// Package bytesize reads a number of bytes from a command line.
package bytesize

import (
	"strings"
	"unicode"

	"github.com/dustin/go-humanize"
)

// Parse reads a size such as 4096, 1.5M, 4MiB or 4MB, and drops any fraction of a byte.
// As in GNU's tools, 4M is 4MiB.
func Parse(text string) (size int64, ok bool) {
	unit := strings.TrimSpace(strings.TrimLeft(text, "0123456789."))
	if strings.TrimFunc(unit, unicode.IsLetter) != "" {
		return 0, false // go-humanize would read 1,5M as 15M.
	}
	if len(unit) == 1 && !strings.EqualFold(unit, "b") {
		text = strings.TrimRightFunc(text, unicode.IsSpace) + "iB"
	}
	// ParseBytes has a float64, and so would read 2.01kB as 2009.
	exact, err := humanize.ParseBigBytes(text)
	if err != nil {
		return 0, false
	}
	return exact.Int64(), exact.IsInt64()
}
