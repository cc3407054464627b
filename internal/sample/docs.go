package sample

import (
	"os"
	"strings"
	"testing"
)

// CheckDoc fails the test unless the file at path holds the text of a worked
// example. It ignores how much white space stands between words.
func CheckDoc(tb testing.TB, path, want string) {
	tb.Helper()
	doc, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	squeeze := func(s string) string { return strings.Join(strings.Fields(s), " ") }
	if !strings.Contains(squeeze(string(doc)), squeeze(want)) {
		tb.Errorf("%s should have:\n%s", path, want)
	}
}
