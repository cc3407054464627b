package parity

// Span is a run of bytes in a [Repairer]'s output. It is empty at a place where
// bytes that did not belong were only taken out.
type Span struct {
	Position, Length int64
}

// Report tells of the damage that a [Repairer] has met. Damage is known only to the
// nearest slice, which is about 8 KiB, so a span may have sound bytes at its ends.
type Report struct {
	// Protected is how many bytes of the output are under parity or are parity, damaged or not.
	Protected int64
	// Mended are the spans that were damaged, and are right again.
	Mended []Span
	// Unmended are the spans that the parity could not put right, or could not check
	// because too little of it is left. They hold what the input had there, or zeros.
	Unmended []Span
	// Load says how close the worst of the mended damage came to the limit: 0 is no damage, and
	// at 1 one more lost slice nearby could have been too many.
	Load float64
}

// add notes a span, which must not begin before any earlier one, if it is damaged.
func (r *Report) add(span Span, c condition) {
	switch c {
	case mended:
		r.Mended = withSpan(r.Mended, span.Position, span.Length)
	case unmended:
		r.Unmended = withSpan(r.Unmended, span.Position, span.Length)
	}
}

// withSpan adds a span to the list, and joins it to the last one if they touch.
func withSpan(list []Span, position, length int64) []Span {
	if last := len(list) - 1; last >= 0 && position <= list[last].Position+list[last].Length {
		list[last].Length = max(list[last].Length, position+length-list[last].Position)
		return list
	}
	return append(list, Span{position, length})
}
