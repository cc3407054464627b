package classic

import "github.com/plzw/plzw/lzw/internal/basics/memory"

// The encoder and the decoder both list where each phrase starts. These are the
// rules and helpers that their lists share.

// resetsDictionary reports whether a plain piece of size bytes, after the given
// number of phrases, ends with a reset. It does if its bytes would fill the
// dictionary, so the encoder never has to undo a parse that ran through a reset.
func resetsDictionary(size, before, lifetime int) bool { return before+size >= lifetime }

// appendByteStarts makes a phrase of each byte from start, where the list ends,
// to end. So even plain pieces teach the dictionary pairs of bytes. Without
// that, short pieces of a new kind of text could stay plain for ever.
func appendByteStarts(starts []uint32, start, end int) []uint32 {
	starts = withRoom(starts, len(starts)+end-start)
	for at := start + 1; at <= end; at++ {
		starts = append(starts, uint32(at))
	}
	return starts
}

// withRoom returns starts with a capacity of at least n.
func withRoom(starts []uint32, n int) []uint32 {
	if n <= cap(starts) {
		return starts
	}
	return append(memory.Sized(starts, n)[:0], starts...)
}
