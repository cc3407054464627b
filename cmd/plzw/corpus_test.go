package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestCorporaRoundTrip(t *testing.T) {
	t.Parallel()
	for _, corpus := range []string{"artificial", "canterbury", "calgary", "large", "silesia"} {
		t.Run(corpus, func(t *testing.T) {
			if testing.Short() && (corpus == "large" || corpus == "silesia") {
				t.Skip("too large for -short")
			}
			files, dir := sample.Corpus(t, corpus), t.TempDir()
			for _, file := range files {
				check(t, os.WriteFile(filepath.Join(dir, file.Name), file.Data, 0o644))
			}
			finish(t, plzw(t, dir, "-r", "--rm", "."), exitSuccess)
			// Without -f this fails if an original is still there.
			finish(t, plzw(t, dir, "-dr", "."), exitSuccess)
			if got := len(namesIn(t, dir)); got != 2*len(files) {
				t.Errorf("%d files became %d, want each with its compressed form", len(files), got)
			}
			for _, file := range files {
				wantContent(t, filepath.Join(dir, file.Name), file.Data)
			}
		})
	}
}

func TestRealUnixZFiles(t *testing.T) {
	dir := sample.Dir(t, "PLZW_UNIXZ")
	sums, err := os.ReadFile(filepath.Join(dir, "DECODED.sha256"))
	check(t, err)
	for line := range strings.Lines(string(sums)) {
		want, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		data, _ := finish(t, plzw(t, dir, "-dc", name+".Z"), exitSuccess)
		if got := fmt.Sprintf("%x", sha256.Sum256(data)); got != want {
			t.Errorf("%s: got SHA-256 %s, want %s", name, got, want)
		}
	}
}

// More files than the workers may run ahead, and some with more output than a
// worker may hold back.
func TestManyFilesKeepTheirOrder(t *testing.T) {
	dir := t.TempDir()
	var want []byte
	for i := range 200 {
		data := sample.Random(uint64(i), i*7)
		if i%50 == 1 {
			data = sample.Repeat(data, 2<<20)
		}
		check(t, os.WriteFile(filepath.Join(dir, fmt.Sprintf("%03d", i)), data, 0o644))
		want = append(want, data...)
	}
	finish(t, plzw(t, dir, "-1r", "-T3", "."), exitSuccess)
	if got, _ := finish(t, plzw(t, dir, "-dcr", "-T3", "."), exitSuccess); !bytes.Equal(got, want) {
		t.Error("the output is not the files in order")
	}
}
