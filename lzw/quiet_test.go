package lzw_test

import (
	"bytes"
	"io"
	"slices"
	"testing"
	"testing/synctest"

	"github.com/plzw/plzw/lzw"
)

// quietPipe gives its data, and then keeps its reader waiting until it is closed.
func quietPipe(data []byte) (io.Reader, io.Closer) {
	r, w := io.Pipe()
	return io.MultiReader(bytes.NewReader(data), r), w
}

// whileQuiet returns what work has written once it waits for more than input.
func whileQuiet(input []byte, work func(io.Writer, io.Reader)) []byte {
	var output bytes.Buffer
	source, closer := quietPipe(input)
	go work(&output, source)
	synctest.Wait()
	written := slices.Clone(output.Bytes())
	_ = closer.Close() // It cannot fail.
	synctest.Wait()
	return written
}

func TestFinishedBlocksDoNotWaitForAQuietSource(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 6)
	_, end := bounds(f.blocks(t)[4])
	for _, threads := range []int{1, 2, 8} {
		synctest.Test(t, func(t *testing.T) {
			got := whileQuiet(f.original[:5*kib+1], func(w io.Writer, r io.Reader) {
				must(must(lzw.WriterConfig{BlockSize: kib, Threads: threads}.NewWriter(w)).ReadFrom(r))
			})
			wantBytes(t, "ReadFrom", got, nil, f.packed[:end])
			for _, more := range []int{0, 3, 100} {
				got = whileQuiet(f.packed[:end+more], func(w io.Writer, r io.Reader) {
					_, _ = must(lzw.ReaderConfig{Threads: threads}.NewReader(r)).WriteTo(w) // The stream is cut.
				})
				wantBytes(t, "WriteTo", got, nil, f.original[:5*kib])
			}
		})
	}
}

func TestPoolsPassBetweenBubbles(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 9)
	for range 3 {
		synctest.Test(t, func(t *testing.T) {
			got, err := lzw.WriterConfig{BlockSize: kib, Threads: 3}.Compress(nil, f.original, lzw.DefaultCompression)
			wantBytes(t, "Compress", got, err, f.packed)
			got, err = lzw.ReaderConfig{Threads: 3}.Decompress(nil, f.packed)
			wantBytes(t, "Decompress", got, err, f.original)
		})
	}
}
