package input

import (
	"archive/tar"
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/plzw/plzw/corpus"
)

var corpora = []corpus.Corpus{{Name: "tiny", Credit: "Tiny corpus", Files: []corpus.File{
	{Name: "a", Size: 1, SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte("1")))},
	{Name: "b", Size: 2, SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte("22")))},
	{Name: "c", Size: 3, SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte("333")))},
}}}

// enter moves to a new folder that holds the files, given as PATH=CONTENT.
func enter(t *testing.T, files string) {
	t.Chdir(t.TempDir())
	t.Setenv("PLZW_CORPUS", "cache")
	for file := range strings.FieldsSeq(files) {
		path, content, _ := strings.Cut(file, "=")
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// resolve sums up what Resolve returns.
func resolve(args ...string) string {
	sets, err := Resolve(args, corpora)
	if err != nil {
		return filepath.ToSlash(err.Error())
	}
	var out []string
	for _, set := range sets {
		text := set.Label() + ":"
		for _, f := range set.Files {
			text += " " + f.Name
		}
		if set.Partial() {
			text += fmt.Sprintf(" missing%v %.0f%%", set.Missing, set.MissingPercent)
		}
		if len(set.Skipped) > 0 {
			text += fmt.Sprint(" skipped", set.Skipped)
		}
		out = append(out, text)
	}
	return strings.Join(out, "; ")
}

func TestResolve(t *testing.T) {
	for _, test := range []struct{ name, files, args, want string }{
		{"files and a folder", "x=1 y= d/e/f=2 d/g=", "x d/ y x", "d: e/f skipped[g]; files: x skipped[y]"},
		{"whole corpus", "cache/tiny/a=1 cache/tiny/b=22 cache/tiny/c=333 cache/tiny/z=9", "tiny", "tiny: a b c"},
		{"partial corpus", "cache/tiny/b=22", "tiny", "tiny (partial): b missing[a c] 67%"},
		{"path before corpus", "cache/tiny/a=1 tiny=x", "tiny", "files: tiny"},
		{"corpus as a folder", "d/a=1 d/b=22", "d", "tiny (partial): a b missing[c] 50%"},
		{"corpus among other files", "d/a=1 d/b=22 d/z=9", "d", "d (partial): a b z missing[c] 50%"},
		{"named folder with a changed file", "tiny/a=1 tiny/b=xx", "tiny", "tiny (partial): a b missing[b c] 83%"},
		{"same names by chance", "d/a=x d/b=xx", "d", "d: a b"},
		{"unknown", "", "x", "x: no such file, folder or corpus"},
		{"empty file", "x=", "x", "x: empty, so there is nothing to measure"},
		{"empty folder", "d/x=", "d", "d: holds no regular file with data in it"},
		{"not fetched", "", "tiny", "tiny: the corpus is not in cache/tiny; `plzw-bench fetch tiny` downloads it"},
		{"damaged", "cache/tiny/b=2", "tiny",
			"cache/tiny/b: only 1 of the expected 2 bytes; `plzw-bench fetch tiny` replaces it"},
	} {
		t.Run(test.name, func(t *testing.T) {
			enter(t, test.files)
			if got := resolve(strings.Fields(test.args)...); got != test.want {
				t.Errorf("got  %s\nwant %s", got, test.want)
			}
		})
	}
}

func TestOnlyNamedLinksAreFollowed(t *testing.T) {
	enter(t, "d/x=1")
	if os.Symlink("d", "link") != nil || os.Symlink("..", "d/loop") != nil {
		t.Skip("no symbolic links here")
	}
	if got, want := resolve("link", "link/x"), "link: x skipped[loop]; files: link/x"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestUnusableFiles(t *testing.T) {
	enter(t, "x=1")
	sets, err := Resolve([]string{"x"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate("x", 2); err != nil {
		t.Fatal(err)
	}
	if _, err := sets[0].Files[0].Read(); err == nil {
		t.Error("read a file whose size had changed")
	}
	if err := os.Truncate("x", maxFileSize+1); err != nil {
		t.Fatal(err)
	}
	if got := resolve("x"); !strings.HasPrefix(got, "x: larger than") {
		t.Errorf("huge file: %s", got)
	}
	if got := resolve(os.DevNull); !strings.HasSuffix(got, "not a regular file") {
		t.Errorf("device: %s", got)
	}
}

func TestNoArgumentTakesFilesOfGo(t *testing.T) {
	if got := resolve(); !strings.HasPrefix(got, "go: Isaac.Newton-Opticks.txt server.go proc.go gofmt") {
		t.Errorf("got %s", got)
	}
	t.Setenv("GOROOT", "")
	t.Setenv("PATH", "")
	if got := resolve(); !strings.Contains(got, "no Go installation") {
		t.Errorf("without Go: %s", got)
	}
}

func TestToolchain(t *testing.T) {
	enter(t, "VERSION=go1.99 bin/go=program bin/go.exe=program api/go1.txt=b api/go1.1.txt=a api/except.txt=x "+
		"src/net/url/u.go=1 src/net/a.go=2 src/go/g.go=3 src/runtime/r.go=4 src/os/o.go=5")
	t.Setenv("GOROOT", ".")
	set, err := Named("toolchain", nil)
	if err != nil || len(set.Files) != 3 || !strings.Contains(set.About, "go1.99") {
		t.Fatalf("%+v, %v", set, err)
	}
	var got []string
	archive := tar.NewReader(bytes.NewReader(set.Files[0].data))
	for header, err := archive.Next(); err == nil; header, err = archive.Next() {
		content, _ := io.ReadAll(archive)
		got = append(got, fmt.Sprintf("%s=%s@%d", header.Name, content, header.ModTime.Unix()))
	}
	got = append(got, string(set.Files[1].data), string(set.Files[2].data))
	const want = "net/=@0 net/a.go=2@0 net/url/=@0 net/url/u.go=1@0 go/=@0 go/g.go=3@0 " +
		"runtime/=@0 runtime/r.go=4@0 program ab"
	if strings.Join(got, " ") != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if err := os.RemoveAll("api"); err != nil {
		t.Fatal(err)
	}
	if got := resolve("toolchain"); !strings.Contains(got, "api/go1*.txt") {
		t.Errorf("without the API lists: %s", got)
	}
}

func TestGorootHoldsTheWholeInstallation(t *testing.T) {
	root := t.TempDir()
	t.Setenv("GOROOT", root)
	if err := os.CopyFS(root, fstest.MapFS{"VERSION": {Data: []byte("go9\n")}, "src/a/b.go": {}}); err != nil {
		t.Fatal(err)
	}
	set, err := Named("goroot", nil)
	if err != nil || !strings.Contains(set.About, "go9") {
		t.Fatalf("%q, %v", set.About, err)
	}
	var names []string
	archive := tar.NewReader(bytes.NewReader(set.Files[0].data))
	for header, err := archive.Next(); err == nil; header, err = archive.Next() {
		names = append(names, header.Name)
	}
	if got, want := strings.Join(names, " "), "VERSION src/ src/a/ src/a/b.go"; got != want {
		t.Errorf("the tar holds %s, want %s", got, want)
	}
}
