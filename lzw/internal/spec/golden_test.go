package spec

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// TestGoldenFiles holds this decoder to the golden files of version 2, and those
// to the list of features.
func TestGoldenFiles(t *testing.T) {
	const dir = "../../testdata/golden/v2"
	manifest, err := os.ReadFile(filepath.Join(dir, "SHA256"))
	if err != nil {
		t.Fatal(err)
	}
	used := tally{}
	for line := range strings.Lines(string(manifest)) {
		fields := strings.Fields(line)
		name, originalSum := fields[0], fields[2]
		if name == "with-version-1.plzw" {
			continue // This decoder knows only version 2.
		}
		if testing.Short() && strings.Contains(name, "-bands") {
			continue // They hold eight million steps each.
		}
		file, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		original, err := decode(file, used)
		if err != nil || fmt.Sprintf("%x", sha256.Sum256(original)) != originalSum {
			t.Errorf("%s: wrong bytes, or %v", name, err)
		}
	}

	lastBand := 23
	if testing.Short() {
		lastBand = 10
	}
	for _, f := range features(lastBand) {
		if used[f] == 0 {
			t.Errorf("no golden file uses %s: %s (%d)", f.area, f.name, f.value)
		}
	}
}
