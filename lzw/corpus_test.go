package lzw_test

import (
	"bytes"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

func TestRoundTripCalgary(t *testing.T) {
	for _, f := range sample.Corpus(t, "calgary") {
		var out bytes.Buffer
		w, _ := lzw.WriterConfig{BlockSize: 100000, Threads: 2}.NewWriter(&out)
		_, _ = w.ReadFrom(bytes.NewReader(f.Data))
		_ = w.Close()
		got, err := lzw.Decompress(nil, out.Bytes())
		if err != nil || !bytes.Equal(got, f.Data) {
			t.Fatal(f.Name, err)
		}
		at, err := lzw.NewReaderAt(bytes.NewReader(out.Bytes()), int64(out.Len()))
		if err != nil || at.Size() != int64(len(f.Data)) {
			t.Fatal(f.Name, err)
		}
	}
}
