package corpus

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestCatalog(t *testing.T) {
	type summary struct {
		files     int
		bytes     int64
		firstPath string // of the first file, within its repository
	}
	want := map[string]summary{
		"calgary":    {18, 3251493, "calgary/bib"},
		"canterbury": {11, 2810784, "canterbury/alice29.txt"},
		"large":      {3, 11159482, "large/bible.txt"},
		"artificial": {4, 300001, "artificial/a.txt"},
		"silesia":    {12, 211938580, "dickens.zip"},
		"logs":       {16, 4458875, "Android/Android_2k.log"},
		"json":       {11, 12868268, "jsonexamples/amazon_cellphones.ndjson"},
		"numbers":    {11, 19477163, "Samples/arco/a0_vl1_down.wav"},
		"tables":     {6, 9347475, "cldf/values.csv"},
		"marked":     {6, 12563088, "Tests/PDB/2XHE.pdb"},
		"missed":     {4, 5944272, "ChinookDatabase/DataSources/Chinook_Sqlite.sqlite"},
	}
	pinned := regexp.MustCompile(`^https://.*/[0-9a-f]{40}/`)
	got := map[string]summary{}
	for _, c := range All() {
		var size int64
		for _, f := range c.Files {
			size += f.Size
			if !pinned.MatchString(f.URL) || len(f.SHA256) != 64 {
				t.Errorf("%s/%s is not pinned: %+v", c.Name, f.Name, f)
			}
		}
		got[c.Name] = summary{len(c.Files), size, pinned.ReplaceAllString(c.Files[0].URL, "")}
	}
	if !maps.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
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
	for content, want := range map[string]string{"right": "", "wrong": "SHA-256", "rig": "only 3",
		"righter": "longer"} {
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
