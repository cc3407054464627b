package parity

import "github.com/plzw/plzw/lzw"

// Span is a run of bytes in the mended file. It is empty at a place where
// bytes that did not belong were only taken out.
type Span struct {
	Position, Length int64
}

func (s Span) end() int64 { return s.Position + s.Length }

// Report tells of the damage in a file. The parity knows damage only to the nearest
// slice, which is about 8 KiB, so a span may have sound bytes at its ends.
type Report struct {
	// Protected is how many bytes of the output are under parity or are parity, damaged or not.
	Protected int64
	// Mended are the spans that were damaged, and are right again.
	Mended []Span
	// Unmended are the spans that the parity could not put right, or could not check
	// because too little of it is left. They hold what the input had there, or filler.
	Unmended []Span
	// Load says how close the worst of the mended damage came to the limit: 0 is no damage, and
	// at 1 one more lost slice nearby could have been too many.
	Load float64

	// Only a [Checker] fills in the rest.

	// Report tells of the damage that the parity has left: the losses, and the single bytes that were put right.
	lzw.Report
	// Size is the number of original bytes that were decoded.
	Size int64
	// Undecoded, if it is not nil, is the lzw.ErrBase or lzw.ErrDictionary that stopped the decoding because none was
	// given, or the lzw.ErrMaxMemory that stopped that of a mended file. The parity alone then vouches for the rest.
	Undecoded error
}

// IsSound reports whether no damage is listed. It is a verdict on the file only if there was no error either.
func (r Report) IsSound() bool {
	return len(r.Mended)+len(r.Unmended)+len(r.Losses)+len(r.Repairs)+len(r.Harmless) == 0
}

// add notes a span, which must not begin before any earlier one, if it is damaged.
func (r *Report) add(span Span, c condition) {
	switch c {
	case mended:
		r.Mended = withSpan(r.Mended, span)
	case unmended:
		r.Unmended = withSpan(r.Unmended, span)
	}
}

// withSpan adds a span to the list, and joins it to the last one if they touch.
func withSpan(list []Span, span Span) []Span {
	if last := len(list) - 1; last >= 0 && span.Position <= list[last].end() {
		list[last].Length = max(list[last].Length, span.end()-list[last].Position)
		return list
	}
	return append(list, span)
}
