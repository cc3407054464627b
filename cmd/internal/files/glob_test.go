package files

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGlob(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"B.TXT", "a.txt", "a[1].log", "plain", "d1/x.txt", "d2/x.txt", "d2/y.txt"} {
		_ = os.Mkdir(filepath.Dir(name), 0o755) // or the write fails
		if err := os.WriteFile(name, nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for pattern, want := range map[string]string{
		"*.txt":    "B.TXT a.txt",
		"?.Txt":    "B.TXT a.txt",
		"a[1].*":   "a[1].log",
		"*.*":      "B.TXT a.txt a[1].log d1 d2 plain",
		"d2/*":     "d2/x.txt d2/y.txt",
		"d?/y.txt": "d2/y.txt",
		"*/x*":     "d1/x.txt d2/x.txt",
		"*.none":   "*.none",
		"missing":  "missing",
	} {
		if got := filepath.ToSlash(strings.Join(Glob(pattern), " ")); got != want {
			t.Errorf("%s: got %s, want %s", pattern, got, want)
		}
	}
}
