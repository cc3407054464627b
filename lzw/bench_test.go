package lzw_test

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"fmt"
	"io"
	"testing"
	"time"

	peer "github.com/klauspost/compress/lzw"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// timedCodec compresses and restores through a reused writer and reader.
type timedCodec struct {
	writer func(io.Writer) io.WriteCloser
	reader func(io.Reader) (io.Reader, error)
}

func timedLevel(b *testing.B, level int) timedCodec {
	b.Helper()
	w, err := lzw.NewWriterLevel(nil, level)
	if err != nil {
		b.Fatal(err)
	}
	r := new(lzw.Reader)
	return timedCodec{
		func(to io.Writer) io.WriteCloser { w.Reset(to); return w },
		func(from io.Reader) (io.Reader, error) { return r, r.Reset(from) },
	}
}

func timedPeer() timedCodec {
	w, r := new(peer.Writer), new(peer.Reader)
	return timedCodec{
		func(to io.Writer) io.WriteCloser { w.Reset(to, peer.LSB, 8); return w },
		func(from io.Reader) (io.Reader, error) { r.Reset(from, peer.LSB, 8); return r, nil },
	}
}

// timing sums the round trips of one codec.
type timing struct {
	bytes                int
	compress, decompress time.Duration
	packed               bytes.Buffer
	restored             []byte
}

func (t *timing) add(b *testing.B, codec timedCodec, data []byte) {
	b.Helper()
	// Filling both buffers keeps their page faults out of the times.
	t.restored = append(t.restored[:0], make([]byte, len(data))...)
	clear(t.restored)
	t.packed.Reset()
	t.packed.Write(data)
	t.packed.Reset()

	start := time.Now()
	w := codec.writer(&t.packed)
	_, err := w.Write(data)
	err = cmp.Or(err, w.Close())
	middle := time.Now()
	r, openErr := codec.reader(bytes.NewReader(t.packed.Bytes()))
	_, readErr := io.ReadFull(r, t.restored)
	t.compress, t.decompress = t.compress+middle.Sub(start), t.decompress+time.Since(middle)

	if err = cmp.Or(err, openErr, readErr); err != nil || !bytes.Equal(t.restored, data) {
		b.Fatalf("no round trip: %v", err)
	}
	t.bytes += len(data)
}

func (t *timing) speeds() (compress, decompress float64) {
	return float64(t.bytes) / 1e6 / t.compress.Seconds(), float64(t.bytes) / 1e6 / t.decompress.Seconds()
}

func (t *timing) report(b *testing.B, base *timing, baseName string) {
	compress, decompress := t.speeds()
	baseCompress, baseDecompress := base.speeds()
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(compress, "compress-MB/s")
	b.ReportMetric(decompress, "decompress-MB/s")
	b.ReportMetric(compress/baseCompress, "compress/"+baseName)
	b.ReportMetric(decompress/baseDecompress, "decompress/"+baseName)
}

// BenchmarkSilesia times each level beside klauspost's lzw, turn by turn.
func BenchmarkSilesia(b *testing.B) {
	files := sample.Corpus(b, "silesia")
	for level := lzw.BestSpeed; level <= lzw.BestCompression; level++ {
		b.Run(fmt.Sprint("level-", level), func(b *testing.B) {
			var ours, theirs timing
			ourCodec, theirCodec := timedLevel(b, level), timedPeer()
			ours.add(b, ourCodec, files[0].Data) // so that its tables are allocated
			ours = timing{}
			for b.Loop() {
				for _, file := range files {
					ours.add(b, ourCodec, file.Data)
					theirs.add(b, theirCodec, file.Data)
				}
			}
			ours.report(b, &theirs, "klauspost")
		})
	}
}

// BenchmarkAwkwardInputs times 100 MB of each input that can slow a
// compressor down, beside the same level on Silesia.
func BenchmarkAwkwardInputs(b *testing.B) {
	const size = 100_000_000
	files := sample.Corpus(b, "silesia")
	var zipped bytes.Buffer
	for _, file := range files {
		w := gzip.NewWriter(&zipped)
		if _, err := w.Write(file.Data); cmp.Or(err, w.Close()) != nil {
			b.Fatal("gzip failed")
		}
	}
	inputs := []sample.File{
		{Name: "zeros", Data: make([]byte, size)},
		{Name: "short-pattern", Data: sample.Repeat([]byte("abcdefg"), size)},
		{Name: "long-pattern", Data: sample.Repeat(sample.Random(1, 100_003), size)},
		{Name: "fibonacci", Data: sample.Fibonacci(size)},
		{Name: "random", Data: sample.Random(1, size)},
		{Name: "compressed", Data: sample.Repeat(zipped.Bytes(), size)},
	}
	for level := lzw.BestSpeed; level <= lzw.BestCompression; level++ {
		b.Run(fmt.Sprint("level-", level), func(b *testing.B) {
			var usual timing
			codec := timedLevel(b, level)
			for _, file := range files {
				usual.add(b, codec, file.Data)
			}
			for _, input := range inputs {
				b.Run(input.Name, func(b *testing.B) {
					var awkward timing
					for b.Loop() {
						awkward.add(b, codec, input.Data)
					}
					awkward.report(b, &usual, "silesia")
				})
			}
		})
	}
}

// BenchmarkReadAt opens 1 GB and reads 4 KiB from its middle, beside decoding it all.
func BenchmarkReadAt(b *testing.B) {
	const size = 1_000_000_000
	var packed bytes.Buffer
	w, text := lzw.NewWriter(&packed), sample.Text(1, size/100)
	for range 100 {
		if _, err := w.Write(text); err != nil {
			b.Fatal(err)
		}
	}
	closeErr := w.Close()
	start := time.Now()
	r, err := lzw.NewReader(bytes.NewReader(packed.Bytes()))
	if err = cmp.Or(closeErr, err); err != nil {
		b.Fatal(err)
	}
	if n, err := r.WriteTo(io.Discard); n != size || err != nil {
		b.Fatal(n, err)
	}
	whole := time.Since(start)
	part := make([]byte, 4096)
	for b.Loop() {
		at, err := lzw.NewReaderAt(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
		if err == nil {
			_, err = at.ReadAt(part, size/2)
		}
		if err != nil || !bytes.Equal(part, text[:len(part)]) {
			b.Fatal("wrong bytes", err)
		}
	}
	b.ReportMetric(100*b.Elapsed().Seconds()/float64(b.N)/whole.Seconds(), "%-of-whole")
}
