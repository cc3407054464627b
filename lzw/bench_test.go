package lzw_test

import (
	"bytes"
	"cmp"
	"compress/flate"
	"compress/gzip"
	"fmt"
	"io"
	"slices"
	"testing"
	"time"

	peer "github.com/klauspost/compress/lzw"
	"github.com/klauspost/compress/zstd"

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

func timedZstd() timedCodec {
	w := must(zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1)))
	r := must(zstd.NewReader(nil, zstd.WithDecoderConcurrency(1)))
	return timedCodec{
		func(to io.Writer) io.WriteCloser { w.Reset(to); return w },
		func(from io.Reader) (io.Reader, error) { return r, r.Reset(from) },
	}
}

func timedDeflate() timedCodec {
	const zipLevel = 5 // as archive/zip has it
	w := must(flate.NewWriter(nil, zipLevel))
	return timedCodec{
		func(to io.Writer) io.WriteCloser { w.Reset(to); return w },
		func(from io.Reader) (io.Reader, error) { return flate.NewReader(from), nil },
	}
}

// timing sums the round trips of one codec.
type timing struct {
	bytes, packedBytes   int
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
	middle, size := time.Now(), t.packed.Len()
	r, openErr := codec.reader(bytes.NewReader(t.packed.Bytes()))
	_, readErr := io.ReadFull(r, t.restored)
	t.compress, t.decompress = t.compress+middle.Sub(start), t.decompress+time.Since(middle)

	if err = cmp.Or(err, openErr, readErr); err != nil || !bytes.Equal(t.restored, data) {
		b.Fatalf("no round trip: %v", err)
	}
	t.bytes, t.packedBytes = t.bytes+len(data), t.packedBytes+size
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
	b.ReportMetric(float64(t.packedBytes)/float64(t.bytes)*float64(base.bytes)/float64(base.packedBytes),
		"size/"+baseName)
}

// raceLevel times a level beside a peer, turn by turn.
func raceLevel(b *testing.B, level int, peer timedCodec, peerName string, inputs ...[]byte) {
	b.Run(fmt.Sprint("level-", level), func(b *testing.B) {
		var ours, theirs timing
		codec := timedLevel(b, level)
		new(timing).add(b, codec, inputs[0]) // so that the tables are allocated
		new(timing).add(b, peer, inputs[0])
		for b.Loop() {
			for _, data := range inputs {
				ours.add(b, codec, data)
				theirs.add(b, peer, data)
			}
		}
		ours.report(b, &theirs, peerName)
	})
}

// BenchmarkSilesia times level 1 beside klauspost's lzw, and the others beside his zstd.
// With the tags purego and noasm, it compares the two in plain Go.
func BenchmarkSilesia(b *testing.B) {
	var inputs [][]byte
	for _, file := range sample.Corpus(b, "silesia") {
		inputs = append(inputs, file.Data)
	}
	raceLevel(b, lzw.BestSpeed, timedPeer(), "lzw", inputs...)
	for level := 2; level <= lzw.BestCompression; level++ {
		raceLevel(b, level, timedZstd(), "zstd", inputs...)
	}
}

func BenchmarkNoise(b *testing.B) {
	for level := 2; level <= lzw.BestCompression; level++ {
		raceLevel(b, level, timedZstd(), "zstd", sample.Random(1, 32<<20))
	}
}

func BenchmarkZeros(b *testing.B) { raceLevel(b, 6, timedZstd(), "zstd", make([]byte, 64<<20)) }

// BenchmarkSmallInputs times the members of a zip file, cut from the Calgary corpus, beside deflate.
func BenchmarkSmallInputs(b *testing.B) {
	for _, size := range []int{3000, 30_000} {
		var members [][]byte
		for _, file := range sample.Corpus(b, "calgary") {
			members = slices.AppendSeq(members, slices.Chunk(file.Data[:min(len(file.Data), 60_000)], size))
		}
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			raceLevel(b, 5, timedDeflate(), "deflate", members...)
			raceLevel(b, 6, timedDeflate(), "deflate", members...)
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
