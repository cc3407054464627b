package replace

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/plzw/plzw/internal/strace"
)

func TestFiles(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	for _, want := range []string{"first", "2nd"} {
		err := Files(dir, map[string][]byte{"a": []byte(want)})
		if got, _ := os.ReadFile(filepath.Join(dir, "a")); err != nil || string(got) != want {
			t.Errorf("got %q and %v, want %q", got, err, want)
		}
	}
	err := Files(filepath.Dir(dir), map[string][]byte{"new": []byte("over a folder")})
	if entries, _ := os.ReadDir(filepath.Dir(dir)); err == nil || len(entries) != 1 {
		t.Errorf("got %v, and left %v", err, entries)
	}
}

func TestRefusedChmodKeepsTheFile(t *testing.T) {
	strace.Rerun(t, "TestFiles", "fchmod", "EPERM")
}
