package main

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/plzw/plzw/corpus"
	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

var book = sample.Text(1, 20_000)

// enter moves to a new folder that holds the file "book".
func enter(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("PLZW_CORPUS", "corpora")
	if err := os.WriteFile("book", book, 0o600); err != nil {
		t.Fatal(err)
	}
}

func execute(ctx context.Context, c command, args string) (code int, stdout, stderr string) {
	var out, messages strings.Builder
	c.stdout, c.stderr = &out, &messages
	code = c.main(ctx, strings.Fields(args))
	return code, out.String(), messages.String()
}

func TestCommandLines(t *testing.T) {
	enter(t)
	for _, test := range []struct {
		args           string
		code           int
		stdout, stderr string
	}{
		{"--help", 0, "lzw-unixz", ""},
		{"--version", 0, "plzw-bench ", ""},
		{"book --codecs s2", 0, "== files: book, 20.00 kB\ncodec", ""},
		{"book --codecs s2 --markdown", 0, "## files: book", ""},
		{"book --codecs s2 --csv --runs 1", 0, "\nfiles,false,book,s2,20000,", ""},
		{"book --codecs s2 --plots book", 1, "== files: book", "book"},
		{"no\x1bfile", 1, "", `no\x1bfile: no such file, folder or corpus`},
		{"calgary", 1, "", "`plzw-bench fetch calgary` downloads it"},
		{"-- fetch", 1, "", "fetch: no such file"},
		{"--codecs s3 book", 2, "", `unknown codec "s3"`},
		{"--codecs= book", 2, "", "needs a codec"},
		{"--plots= book", 2, "", "needs a folder"},
		{"--runs 0 book", 2, "", "at least 1"},
		{"--csv --json book", 2, "", "only one of"},
		{"--colour", 2, "", "unknown flag"},
		{"fetch", 2, "", "needs a corpus"},
		{"fetch other", 2, "", `unknown corpus "other"`},
		{"fetch --json other", 2, "", "takes no flags"},
	} {
		code, stdout, stderr := execute(t.Context(), command{}, test.args)
		if code != test.code || !strings.Contains(stdout, test.stdout) || !strings.Contains(stderr, test.stderr) ||
			(stdout == "") != (test.stdout == "") || (stderr == "") != (test.stderr == "") {
			t.Errorf("%q: exit %d, stdout %q, stderr %q", test.args, code, stdout, stderr)
		}
	}
}

func TestJSONHasRealSizes(t *testing.T) {
	enter(t)
	_, stdout, stderr := execute(t.Context(), command{terminal: true},
		"--json --codecs plzw --runs 1 --plots new/plots book")
	var report struct {
		Results []struct {
			Corpus, File, Codec string
			Input               int     `json:"input_bytes"`
			Output              int     `json:"output_bytes"`
			Compress            float64 `json:"compress_mb_s"`
			Decompress          float64 `json:"decompress_mb_s"`
		}
	}
	if err := json.Unmarshal([]byte(stdout), &report); err != nil || len(report.Results) != 9 {
		t.Fatalf("%d results, %v: %s", len(report.Results), err, stderr)
	}
	for i, row := range report.Results {
		stream, err := lzw.Compress(nil, book, i+1)
		if err != nil || row.Corpus != "files" || row.File != "book" || row.Codec != fmt.Sprint("plzw-", i+1) ||
			row.Input != len(book) || row.Output != len(stream) || row.Compress <= 0 || row.Decompress <= 0 {
			t.Errorf("level %d makes %d bytes (%v), but the row is %+v", i+1, len(stream), err, row)
		}
	}
	if plots, _ := filepath.Glob("new/plots/*"); len(plots) != 4 {
		t.Errorf("plots: %v", plots)
	}
	if !strings.Contains(stderr, "measuring") {
		t.Errorf("no progress bar in %q", stderr)
	}
}

func TestTransformsAreShown(t *testing.T) {
	enter(t)
	sound := sample.Sound(1, 40_000)
	with, err := lzw.Compress(nil, sound, lzw.DefaultCompression)
	without, plainErr := lzw.WriterConfig{NoTransform: true}.Compress(nil, sound, lzw.DefaultCompression)
	if err := errors.Join(err, plainErr, os.WriteFile("sound", sound, 0o600)); err != nil {
		t.Fatal(err)
	}
	for args, want := range map[string]string{
		"book":         "No binary records",
		"sound":        fmt.Sprintf("%+.1f%%", 100*float64(len(with)-len(without))/float64(len(without))),
		"sound book":   "change sound 2 × int16",
		"sound --json": fmt.Sprintf(`"output_bytes": %d, "no_transform_bytes": %d`, len(with), len(without)),
	} {
		_, stdout, stderr := execute(t.Context(), command{}, "--codecs s2 --runs 1 "+args)
		_, shown, _ := strings.Cut(stdout, "transforms")
		if !strings.Contains(strings.Join(strings.Fields(shown), " "), want) {
			t.Errorf("%s: no %q in %s%s", args, want, stdout, stderr)
		}
	}
}

func TestInterrupt(t *testing.T) {
	enter(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	code, stdout, stderr := execute(ctx, command{}, "book")
	if code != 1 || stdout != "" || stderr != "plzw-bench: interrupted\n" {
		t.Errorf("exit %d, stdout %q, stderr %q", code, stdout, stderr)
	}
}

func TestFetchTakesOnlyWhatIsNeeded(t *testing.T) {
	enter(t)
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1) == 2 {
			http.NotFound(w, r)
		} else {
			_, _ = w.Write(book)
		}
	}))
	defer server.Close()
	sum := fmt.Sprintf("%x", sha256.Sum256(book))
	c := command{terminal: true, corpora: []corpus.Corpus{{Name: "tiny", Credit: "Tiny corpus", Files: []corpus.File{
		{Name: "a", Size: int64(len(book)), SHA256: sum, URL: server.URL + "/a"},
		{Name: "b", Size: int64(len(book)), SHA256: sum, URL: server.URL + "/b"},
	}}}}
	fetch := func(wantCode int, wantRequests int32, want string) {
		t.Helper()
		code, stdout, stderr := execute(t.Context(), c, "fetch tiny")
		if code != wantCode || requests.Load() != wantRequests || !strings.Contains(stdout+stderr, want) {
			t.Errorf("exit %d after %d requests, stdout %q, stderr %q", code, requests.Load(), stdout, stderr)
		}
	}
	fetch(1, 2, "404")
	fetch(0, 3, "Tiny corpus")
	fetch(0, 3, "tiny: 2 files, 40 kB")
	if err := os.WriteFile("corpora/tiny/a", make([]byte, len(book)), 0o600); err != nil {
		t.Fatal(err)
	}
	fetch(0, 4, "tiny/a")
	if got, _ := os.ReadFile("corpora/tiny/a"); !bytes.Equal(got, book) {
		t.Error("the damaged file was not replaced")
	}
}

func TestRecords(t *testing.T) {
	enter(t)
	for i, line := range slices.Collect(bytes.Lines(sample.Records(1, 16_000))) {
		dir := filepath.Join("=set", []string{"train", "train", "test"}[i%3])
		err := cmp.Or(os.MkdirAll(dir, 0o700), os.WriteFile(filepath.Join(dir, fmt.Sprint(i)), line, 0o600))
		if err != nil {
			t.Fatal(err)
		}
	}
	code, stdout, stderr := execute(t.Context(), command{}, "--records --runs 1 --csv =set")
	rows, _ := csv.NewReader(strings.NewReader(stdout)).ReadAll()
	if code != 0 || len(rows) < 4 || !slices.Equal(rows[2][:2], []string{"'=set", "plzw-6"}) {
		t.Fatalf("exit code %d, and\n%s%s", code, stdout, stderr)
	}
	if size, _ := strconv.ParseFloat(rows[2][3], 64); size < 14 || size > 35 {
		t.Errorf("records of about 80 bytes take %v", size)
	}
	for args, want := range map[string]string{
		"--records": "`plzw-bench fetch logs` downloads it", "--records book": "train",
		"--records --plots p": "neither",
	} {
		if code, _, stderr := execute(t.Context(), command{}, args); code == 0 || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit code %d, and %s", args, code, stderr)
		}
	}
}
