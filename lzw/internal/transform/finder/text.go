package finder

import (
	"bytes"
	"unicode/utf8"
)

// IsText reports whether data, of at least MinSpan bytes, begins with lines of text.
func IsText(data []byte) bool {
	return IsPrintable(data) && bytes.IndexByte(data[:min(len(data), 4*MinSpan)], '\n') >= 0
}

// IsPrintable is IsText for lines of any length. It goes by a few samples, not
// all of which need be text, since an archive has headers between its files.
func IsPrintable(data []byte) bool {
	const samples, sampleSize = 4, 64
	count := 0
	for i := range samples {
		if printable(data[i*(MinSpan-sampleSize)/(samples-1):][:sampleSize]) {
			count++
		}
	}
	return count >= samples/2
}

// printable reports whether data has no odd control characters, and is either mostly ASCII or UTF-8.
func printable(data []byte) bool {
	const escape = 0x1B
	high := 0
	for _, b := range data {
		if b < ' ' && b != '\t' && b != '\n' && b != '\r' && b != escape {
			return false
		}
		high += int(b >> 7)
	}
	if high < len(data)/3 {
		return true
	}
	invalid := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError {
			invalid++
		}
		data = data[size:]
	}
	return invalid < 2*utf8.UTFMax // The two ends may cut a character.
}
