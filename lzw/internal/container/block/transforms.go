package block

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/transform"
)

// Transforms passes the payloads of a part whose pieces may have spans, and returns
// their layouts in words, the largest first. It reads only the start of each payload,
// and so cannot check it. One that makes no sense is left for a decoder to report.
func Transforms(frames *frame.Reader, part *frame.Part) (string, error) {
	sizes := map[string]int{}
	var start []byte
	var list listParser
	for _, p := range part.Pieces {
		start = start[:0]
		// Most descriptions fit in the first step. Each is a multiple of the mask's length.
		for step, done := 512, false; !done && len(start) < p.PayloadSize; step *= 8 {
			more := make([]byte, min(step, p.PayloadSize-len(start)))
			if err := frames.ReadSome(more); err != nil {
				return "", err
			}
			frame.Mask(more, more, p.Checksum)
			start = append(start, more...)
			rest, size := skipList(&list, frames.Header, start, p.Size)
			done = len(rest) > 0 && transform.Describe(rest, size, func(size int, layout string) { sizes[layout] += size })
		}
		if err := frames.SkipSome(p.PayloadSize - len(start)); err != nil {
			return "", err
		}
	}
	layouts := slices.SortedFunc(maps.Keys(sizes), func(a, b string) int {
		return cmp.Or(cmp.Compare(sizes[b], sizes[a]), cmp.Compare(a, b))
	})
	return strings.Join(layouts, "; "), nil
}
