package corpus

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestCatalogHasThePublishedTotals(t *testing.T) {
	type total struct {
		files int
		bytes int64
	}
	want := map[string]total{
		"calgary": {18, 3251493}, "canterbury": {11, 2810784}, "large": {3, 11159482},
		"artificial": {4, 300001}, "silesia": {12, 211938580},
	}
	if len(All()) != len(want) {
		t.Errorf("%d corpora, want %d", len(All()), len(want))
	}
	for _, c := range All() {
		got := total{files: len(c.Files)}
		for _, f := range c.Files {
			got.bytes += f.Size
			suffix := "/" + c.Name + "/" + f.Name
			if c.Name == "silesia" {
				suffix = "/" + f.Name + ".zip"
			}
			if !strings.HasPrefix(f.URL, "https://") || !strings.HasSuffix(f.URL, suffix) {
				t.Errorf("%s/%s has the URL %s", c.Name, f.Name, f.URL)
			}
		}
		if got != want[c.Name] {
			t.Errorf("%s: %+v, want %+v", c.Name, got, want[c.Name])
		}
	}
}

func TestCatalogMatchesTheRealFiles(t *testing.T) {
	root := sample.Dir(t, "PLZW_CORPUS")
	verified := 0
	for _, c := range All() {
		for _, f := range c.Files {
			if err := f.Verify(filepath.Join(root, c.Name)); err == nil {
				verified++
			} else if !errors.Is(err, fs.ErrNotExist) {
				t.Error(err)
			}
		}
	}
	if verified == 0 {
		t.Errorf("no corpus file under %s", root)
	}
}

func TestDir(t *testing.T) {
	c := Corpus{Name: "calgary"}
	t.Setenv("PLZW_CORPUS", "data")
	if dir, err := c.Dir(); err != nil || dir != filepath.Join("data", "calgary") {
		t.Errorf("with PLZW_CORPUS: %q, %v", dir, err)
	}
	t.Setenv("PLZW_CORPUS", "")
	t.Setenv("HOME", t.TempDir())
	cache, _ := os.UserCacheDir()
	if dir, err := c.Dir(); err != nil || dir != filepath.Join(cache, "plzw", "corpus", "calgary") {
		t.Errorf("without PLZW_CORPUS: %q, %v", dir, err)
	}
}

func TestVerify(t *testing.T) {
	dir := t.TempDir()
	f := describe([]byte("right"), "")
	if err := f.Verify(dir); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("missing file: %v", err)
	}
	for content, want := range map[string]string{"right": "", "wrong": "SHA-256", "rig": "only 3", "righter": "longer"} {
		if err := os.WriteFile(filepath.Join(dir, f.Name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := f.Verify(dir); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
		sizeOnly := File{Name: f.Name, Size: f.Size}
		if err := sizeOnly.Verify(dir); (err == nil) != (len(content) == 5) {
			t.Errorf("%q without a checksum: %v", content, err)
		}
	}
}
