package corpus

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/internal/strace"
)

var book = sample.Text(1, 100_000)

func describe(data []byte, url string) File {
	return File{Name: "book", Size: int64(len(data)), SHA256: fmt.Sprintf("%x", sha256.Sum256(data)), URL: url}
}

func zipped(t *testing.T, name string, data []byte) []byte {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	member, err := w.Create(name)
	if err == nil {
		_, err = member.Write(data)
	}
	if err := cmp.Or(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return archive.Bytes()
}

func serve(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

// send announces length bytes and sends body.
func send(body []byte, length int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", strconv.Itoa(length))
		_, _ = w.Write(body)
	}
}

func whole(body []byte) http.HandlerFunc { return send(body, len(body)) }

func stall(w http.ResponseWriter, r *http.Request) {
	send(book[:50_000], len(book))(w, r)
	<-r.Context().Done()
}

// wantOnly checks that dir holds one file, the book, with the given content.
func wantOnly(t *testing.T, dir string, want []byte) {
	t.Helper()
	entries, _ := os.ReadDir(dir)
	got, err := os.ReadFile(filepath.Join(dir, "book"))
	if len(entries) != 1 || err != nil || !bytes.Equal(got, want) {
		t.Errorf("the folder holds %v; the book has %d bytes, want %d; %v", entries, len(got), len(want), err)
	}
}

func TestFetch(t *testing.T) {
	for path, body := range map[string][]byte{"/book": book, "/book.zip": zipped(t, "book", book)} {
		dir := filepath.Join(t.TempDir(), "new")
		var done, total int64
		err := describe(book, serve(t, whole(body))+path).Fetch(t.Context(), dir,
			func(d, t int64) { done, total = d, t })
		if err != nil || done != int64(len(body)) || total != done {
			t.Errorf("%s: %v after %d of %d bytes, want %d", path, err, done, total, len(body))
		}
		wantOnly(t, dir, book)
	}
}

func TestFetchNeedsNeitherChmodNorSync(t *testing.T) {
	strace.Rerun(t, "TestFetch", "fchmod,fsync", "EINVAL")
}

func TestFailedFetchChangesNothing(t *testing.T) {
	for _, test := range []struct {
		path, want string
		handler    http.HandlerFunc
	}{
		{"/missing", "404", http.NotFound},
		{"/other", "SHA-256", whole(sample.Text(2, len(book)))},
		{"/short", "only 10 of", whole(book[:10])},
		{"/long", "longer", whole(sample.Text(1, 2*len(book)))},
		{"/cut", "unexpected EOF", send(book[:10], len(book))},
		{"/page.zip", "not a valid zip", whole([]byte("<html>"))},
		{"/misnamed.zip", "holds no file book", whole(zipped(t, "other", book))},
		{"/long.zip", "longer", whole(zipped(t, "book", make([]byte, 1<<20)))},
		{"/stalled", "sent nothing", stall},
		{"/mute", "sent nothing", func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }},
	} {
		t.Run(test.path[1:], func(t *testing.T) {
			dir := t.TempDir()
			if err := os.WriteFile(filepath.Join(dir, "book"), []byte("old"), 0o600); err != nil {
				t.Fatal(err)
			}
			silence := silenceLimit
			if test.want == "sent nothing" {
				silence = 100 * time.Millisecond
			}
			f := describe(book, serve(t, test.handler)+test.path)
			err := f.fetch(t.Context(), dir, nil, silence)
			if err == nil || !strings.Contains(err.Error(), test.want) || strings.Count(err.Error(), f.URL) != 1 {
				t.Errorf("got %v, want the URL and %q", err, test.want)
			}
			wantOnly(t, dir, []byte("old"))
		})
	}
}

func TestCancelledFetchLeavesNoFile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	dir := t.TempDir()
	err := describe(book, serve(t, stall)).Fetch(ctx, dir, func(int64, int64) { cancel() })
	if entries, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || len(entries) != 0 {
		t.Errorf("got %v and %v", err, entries)
	}
}
