// Package printable makes users' text safe to show on a terminal.
package printable

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// String returns s with everything that could steer a terminal or reorder a
// line written as a Go escape: control characters, line separators,
// bidirectional overrides and invalid UTF-8. Text in any script is unchanged.
func String(s string) string {
	if isPlainASCII(s) {
		return s
	}
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02x`, s[0])
		case unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control, unicode.Noncharacter_Code_Point):
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		default:
			out.WriteString(s[:size])
		}
		s = s[size:]
	}
	return out.String()
}

func isPlainASCII(s string) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

// UTF8 returns s if JSON can hold it, and otherwise what [String] makes of it.
func UTF8(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	return String(s)
}

// JSON escapes those characters in a JSON text that steer a terminal, which json.Marshal leaves as they are.
func JSON(text []byte) string {
	if isPlainASCII(string(text)) {
		return string(text)
	}
	var out strings.Builder
	for _, r := range string(text) {
		if String(string(r)) == string(r) {
			out.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	return out.String()
}
