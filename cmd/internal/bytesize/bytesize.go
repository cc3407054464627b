// Package bytesize reads a number of bytes from a command line. Unlike
// go-humanize, which prints them, it takes 4M for 4 MiB, and reads fractions exactly.
package bytesize

import (
	"math/big"
	"strings"
)

// prefixes are those of the units, from 1000 or 1024 up.
const prefixes = "kMGTPE"

// Parse reads a size such as 4096, 1.5M, 4MiB or 4MB, and drops any fraction of a byte.
// As in GNU's tools, 4M is 4MiB.
func Parse(text string) (size int64, ok bool) {
	unit := strings.TrimLeft(text, "0123456789.")
	// A float64 would read 2.01kB as 2009.
	value, ok := new(big.Rat).SetString(text[:len(text)-len(unit)])
	factor, isUnit := factorOf(strings.ToLower(strings.TrimSpace(unit)))
	if !ok || !isUnit {
		return 0, false
	}
	whole := new(big.Int).Mul(value.Num(), big.NewInt(factor))
	whole.Div(whole, value.Denom())
	return whole.Int64(), whole.IsInt64()
}

func factorOf(unit string) (factor int64, ok bool) {
	if unit == "" || unit == "b" {
		return 1, true
	}
	binary, decimal := int64(1), int64(1)
	for _, prefix := range strings.Split(strings.ToLower(prefixes), "") {
		binary, decimal = binary*1024, decimal*1000
		switch unit {
		case prefix, prefix + "i", prefix + "ib":
			return binary, true
		case prefix + "b":
			return decimal, true
		}
	}
	return 0, false
}
