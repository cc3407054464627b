package archive_test

import (
	"archive/tar"
	"bytes"
	"fmt"
	"io"
	"os"
	"runtime"
	"testing"
	"time"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/archive"
)

// BenchmarkOpen reports what listing the tar that PLZW_TAR names costs a store.
func BenchmarkOpen(b *testing.B) {
	original, err := os.Open(os.Getenv("PLZW_TAR"))
	if err != nil {
		b.Skip("PLZW_TAR names no file")
	}
	defer original.Close() //nolint:errcheck // It is only read.
	var file bytes.Buffer
	w := archive.NewWriter(&file)
	must(io.Copy(w, original))
	succeed(b, w.Close())
	store := &countingStore{Reader: bytes.NewReader(file.Bytes())}
	for b.Loop() {
		must(archive.Open(store, store.Size()))
	}
	b.ReportMetric(float64(store.calls)/float64(b.N), "calls")
	b.ReportMetric(100*float64(store.bytes)/float64(b.N)/float64(file.Len()), "%-of-file")
}

// BenchmarkMillionMembers reports the memory that an FS holds.
func BenchmarkMillionMembers(b *testing.B) {
	var file bytes.Buffer
	w := archive.NewWriter(&file)
	members := tar.NewWriter(w)
	for i := range 1_000_000 {
		name := fmt.Sprintf("home/project-%d/part-%d/file-%d.txt", i/10_000, i/20, i)
		succeed(b, members.WriteHeader(&tar.Header{
			Name: name, Mode: 0o644, Uname: "ann", Gname: "users", ModTime: time.Unix(1e9+int64(i), 0),
		}))
	}
	succeed(b, members.Close())
	succeed(b, w.Close())
	var fsys *archive.FS
	before := sample.LiveHeap()
	for b.Loop() {
		fsys = open(file.Bytes())
	}
	b.ReportMetric(float64(sample.LiveHeap()-before)/(1<<20), "MiB")
	runtime.KeepAlive(fsys)
}
