package lzw_test

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// mixedData draws runs of very different kinds.
func mixedData(t *rapid.T) []byte {
	var data []byte
	for range rapid.IntRange(0, 4).Draw(t, "runs") {
		seed := rapid.Uint64().Draw(t, "seed")
		size := rapid.OneOf(rapid.IntRange(0, 5*kib/stride(4)), rapid.SampledFrom([]int{kib, 2 * kib})).Draw(t, "size")
		switch rapid.IntRange(0, 4).Draw(t, "kind") {
		case 0:
			data = append(data, prose[seed%kib:][:size]...)
		case 1:
			data = append(data, sample.Random(seed, size)...)
		case 2:
			data = append(data, sample.Fibonacci(size)...)
		case 3:
			data = append(data, sample.Repeat(rapid.SliceOfN(rapid.Byte(), 1, 9).Draw(t, "pattern"), size)...)
		default:
			data = append(data, data[:min(size, len(data))]...)
		}
	}
	return data
}

var prose = sample.Text(1, 6*kib)

func anyLevel(t *rapid.T) int {
	return rapid.IntRange(lzw.DefaultCompression, lzw.BestCompression).Draw(t, "level")
}

func anyConfig(t *rapid.T) lzw.WriterConfig {
	config := lzw.WriterConfig{
		Method: rapid.SampledFrom([]lzw.Method{0, lzw.MethodClassic, lzw.MethodPrefix, lzw.MethodContext,
			lzw.MethodStored}).Draw(t, "method"),
		BlockSize: rapid.SampledFrom([]int{kib, kib + 1, 3000, 0, lzw.MaxBlockSize}).Draw(t, "block size"),
		Rsyncable: rapid.Bool().Draw(t, "rsyncable"),
	}
	if config.Method == lzw.MethodClassic {
		config.Code = rapid.SampledFrom([]lzw.Code{0, lzw.CodeAuto, lzw.CodeFixed, lzw.CodeFlat, lzw.CodeTree,
			lzw.CodeTiered}).Draw(t, "code")
		config.Bits = rapid.IntRange(lzw.MinBits, lzw.MaxBits).Draw(t, "bits")
	}
	return config
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// feed gives data to z in drawn pieces, through Write and ReadFrom.
func feed(t *rapid.T, z *lzw.Writer, data []byte) {
	for len(data) > 0 {
		size := min(rapid.SampledFrom([]int{len(data), 0, 1, 100, kib - 1, kib, 2*kib + 1}).Draw(t, "piece"), len(data))
		var taken int
		if rapid.Bool().Draw(t, "ReadFrom") {
			taken = int(must(z.ReadFrom(bytes.NewReader(data[:size]))))
		} else {
			taken = must(z.Write(data[:size]))
		}
		data = data[size:]
		if taken != size {
			t.Fatalf("%d bytes taken of %d", taken, size)
		}
	}
}

// rapidTB lends a property's failures to the helpers that take a testing.TB.
type rapidTB struct {
	testing.TB
	property *rapid.T
}

func (r rapidTB) Fatal(args ...any)                 { r.property.Fatal(args...) }
func (r rapidTB) Fatalf(format string, args ...any) { r.property.Fatalf(format, args...) }

func TestRoundTripProperty(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(p *rapid.T) {
		tb := rapidTB{t, p}
		var f file
		for range rapid.IntRange(1, 3).Draw(p, "streams") {
			var packed bytes.Buffer
			z := must(anyConfig(p).NewWriterLevel(&packed, anyLevel(p)))
			parts := rapid.SliceOfN(rapid.Custom(mixedData), 0, 2).Draw(p, "parts")
			succeed(tb, writeParts(z, parts...))
			f = joined(f, file{packed.Bytes(), slices.Concat(parts...)},
				padding(rapid.SampledFrom([]int{0, 1, 5000}).Draw(p, "padding")))
		}
		checkSound(tb, f)

		offset := rapid.IntRange(0, len(f.original)).Draw(p, "offset")
		got := make([]byte, rapid.IntRange(1, 3*kib).Draw(p, "length"))
		n, err := must(openAt(f.packed)).ReadAt(got, int64(offset))
		wantBytes(tb, "ReadAt", got[:n], nil, f.original[offset:min(offset+len(got), len(f.original))])
		if n < len(got) && !errors.Is(err, io.EOF) || n == len(got) && err != nil {
			p.Fatalf("ReadAt: %d of %d bytes, and error %v", n, len(got), err)
		}
	})
}

func TestOutputDependsOnlyOnDataAndSettings(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(p *rapid.T) {
		tb := rapidTB{t, p}
		config, level, data := anyConfig(p), anyLevel(p), mixedData(p)
		var want, got bytes.Buffer
		succeed(tb, writeParts(must(config.NewWriterLevel(&want, level)), data))

		config.Threads = rapid.SampledFrom([]int{0, 1, 2, 7, lzw.AllCores}).Draw(p, "threads")
		z := must(config.NewWriterLevel(io.Discard, level))
		// An earlier stream, finished or not, leaves its traces in the Writer's memory.
		must(z.Write(mixedData(p)))
		if rapid.Bool().Draw(p, "finished") {
			succeed(tb, z.Close())
		}
		z.Reset(&got)
		feed(p, z, data)
		succeed(tb, z.Close())
		wantBytes(tb, "the stream", got.Bytes(), nil, want.Bytes())
	})
}

func TestCompressWritesWhatAWriterDoes(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(p *rapid.T) {
		level, data := anyLevel(p), mixedData(p)
		want := bytes.NewBufferString("kept")
		writeErr := writeParts(must(lzw.NewWriterLevel(want, level)), data)
		got, err := lzw.Compress([]byte("kept"), data, level)
		wantBytes(rapidTB{t, p}, "Compress", got, cmp.Or(writeErr, err), want.Bytes())
	})
}

// Large blocks reach table sizes and buffer growth that the properties do not.
func TestLargeBlocksAreReproducible(t *testing.T) {
	t.Parallel()
	size := 200 * kib / stride(8)
	data := slices.Concat(sample.Text(1, size), sample.Random(2, size/2), make([]byte, size/2), sample.Text(3, size))
	for level := range lzw.BestCompression + 1 {
		config := lzw.WriterConfig{BlockSize: size * 3 / 4}
		var want, got bytes.Buffer
		succeed(t, writeParts(must(config.NewWriterLevel(&want, level)), data))
		config.Threads = 3
		z := must(config.NewWriterLevel(io.Discard, level))
		succeed(t, writeParts(z, data[size/3:]))
		z.Reset(&got)
		_, err := z.ReadFrom(awkwardReaders["half"](bytes.NewReader(data)))
		succeed(t, cmp.Or(err, z.Close()))
		wantBytes(t, "the stream", got.Bytes(), nil, want.Bytes())
		restored, err := lzw.Decompress(nil, got.Bytes())
		wantBytes(t, "Decompress", restored, err, data)
	}
}
