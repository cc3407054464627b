package block

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/transform"
	"github.com/plzw/plzw/lzw/internal/transform/inflate"
)

// Found is what the transforms have found in a part.
type Found struct {
	Layouts            string // of the spans, in words, the largest first
	Deflated, Inflated int    // the bytes of deflate streams that were opened, and of their text
}

// Transforms passes the payloads of a part whose pieces may have spans. It reads only the start of each
// payload, and so cannot check it. One that makes no sense is left for a decoder to report.
func Transforms(frames *frame.Reader, part *frame.Part, scheme method.Scheme) (found Found, _ error) {
	sizes := map[string]int{}
	describe := func(start []byte, size int) bool {
		if !scheme.Inflate {
			return transform.Describe(start, size, func(size int, layout string) { sizes[layout] += size })
		}
		deflated, inflated, ok := inflate.Describe(start, size)
		found.Deflated += deflated
		found.Inflated += inflated
		return ok
	}
	var start []byte
	var list far.List
	for _, p := range part.Pieces {
		start = start[:0]
		// Most descriptions fit in the first step. Each is a multiple of the mask's length.
		for step, done := 512, false; !done && len(start) < p.PayloadSize; step *= 8 {
			more := make([]byte, min(step, p.PayloadSize-len(start)))
			if err := frames.ReadSome(more); err != nil {
				return found, err
			}
			frame.Mask(more, more, p.Checksum)
			start = append(start, more...)
			rest, size := skipList(&list, frames.Header, start, p.Size)
			done = len(rest) > 0 && describe(rest, size)
		}
		if err := frames.SkipSome(p.PayloadSize - len(start)); err != nil {
			return found, err
		}
	}
	layouts := slices.SortedFunc(maps.Keys(sizes), func(a, b string) int {
		return cmp.Or(cmp.Compare(sizes[b], sizes[a]), cmp.Compare(a, b))
	})
	found.Layouts = strings.Join(layouts, "; ")
	return found, nil
}
