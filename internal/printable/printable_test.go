package printable

import "testing"

func TestString(t *testing.T) {
	for in, want := range map[string]string{
		"plain name's.txt": "plain name's.txt",
		"日本語 файл":         "日本語 файл",
		"a\nb\x1b[2J\x7f":  `a\nb\x1b[2J\x7f`,
		"bad\xff\xc3":      `bad\xff\xc3`,
		"\u009b\u202etxt":  `\u009b\u202etxt`,
		"\u2028\uffff":     `\u2028\uffff`,
	} {
		if got := String(in); got != want {
			t.Errorf("String(%q) = %q, want %q", in, got, want)
		}
	}
}
