package safefile

import (
	"os"
	"testing"
)

func TestNobodyReadsAnUnfinishedFile(t *testing.T) {
	t.Chdir(t.TempDir())
	f := written(t, "a", "secret")
	defer f.Discard()
	if data, err := os.ReadFile(f.file.Name()); err == nil {
		t.Errorf("read %q", data)
	}
}
