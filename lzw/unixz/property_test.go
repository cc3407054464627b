package unixz

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/internal/sample"
)

// drawData joins pieces of different natures, each of up to size bytes.
func drawData(t *rapid.T, size int) []byte {
	var data []byte
	for range rapid.IntRange(0, 4).Draw(t, "pieces") {
		seed := rapid.Uint64().Draw(t, "seed")
		n := rapid.OneOf(rapid.IntRange(0, size), rapid.IntRange(size/2, size)).Draw(t, "size")
		switch rapid.IntRange(0, 3).Draw(t, "nature") {
		case 0:
			data = append(data, sample.Text(seed, n)...)
		case 1:
			data = append(data, sample.Random(seed, n)...)
		case 2:
			data = append(data, sample.Fibonacci(n)...)
		case 3:
			data = append(data, sample.Repeat(rapid.SliceOfN(rapid.Byte(), 1, 9).Draw(t, "pattern"), n)...)
		}
	}
	return data
}

func TestWriterMatchesReferenceForAnySplit(t *testing.T) {
	// Reused, so that anything left over from an earlier stream shows.
	var writers [MaxBits + 1]*Writer
	for bits := MinBits; bits <= MaxBits; bits++ {
		writers[bits] = newWriter(t, io.Discard, bits)
	}
	rapid.Check(t, func(t *rapid.T) {
		data := drawData(t, 25_000)
		bits := rapid.IntRange(MinBits, MaxBits).Draw(t, "bits")
		splits := rapid.SliceOfN(rapid.IntRange(1, 2*holdSize), 1, 5).Draw(t, "splits")
		var stream bytes.Buffer
		z := writers[bits]
		z.Reset(&stream)
		for i, rest := 0, data; len(rest) > 0; i++ {
			size := min(splits[i%len(splits)], len(rest))
			if n, err := z.Write(rest[:size]); n != size || err != nil {
				t.Fatalf("Write of %d bytes = %d, %v", size, n, err)
			}
			rest = rest[size:]
		}
		if err := z.Close(); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(stream.Bytes(), referenceEncode(data, header{bits, true}, clearLikeCompress(bits, len(data)))) {
			t.Fatal("the stream differs from the reference's")
		}
	})
}

func TestReaderReadsReference(t *testing.T) {
	var z Reader // reused, so that anything left over from an earlier stream shows
	rapid.Check(t, func(t *rapid.T) {
		data := drawData(t, 20_000)
		h := header{rapid.IntRange(MinBits, MaxBits).Draw(t, "bits"), rapid.Bool().Draw(t, "block mode")}
		clears := rapid.SliceOfN(rapid.OneOf(rapid.IntRange(1, 5000), rapid.IntRange(250, 260)), 0, 4).Draw(t, "clears")
		stream := referenceEncode(data, h, clearAt(clears...))
		if got, err := referenceDecode(stream, len(data)); err != nil || !bytes.Equal(got, data) {
			t.Fatalf("the reference misreads itself: error %v", err)
		}
		if err := z.Reset(bytes.NewReader(stream)); err != nil {
			t.Fatal(err)
		}
		if rapid.Bool().Draw(t, "small window") {
			z.expander.limits = windowLimits{rapid.IntRange(0, 5000).Draw(t, "pinned"),
				rapid.IntRange(1, 5000).Draw(t, "back")}
		}
		if got, err := io.ReadAll(&z); err != nil || !bytes.Equal(got, data) {
			t.Fatalf("got %d bytes, error %v; want the %d written", len(got), err, len(data))
		}
	})
}

// checkAgainstReference decodes any bytes both ways.
func checkAgainstReference(t *testing.T, stream []byte, limits windowLimits) {
	t.Helper()
	const limit = 1 << 18
	want, wantErr := referenceDecode(stream, limit)
	got, err := decodeWith(bytes.NewReader(stream), ReaderConfig{MaxOutput: limit}, limits)
	if !bytes.Equal(got, want) {
		t.Fatalf("%x: %d bytes differ from the reference's %d", stream, len(got), len(want))
	}
	cut := wantErr == nil && errors.Is(err, io.ErrUnexpectedEOF)
	noHeader := len(stream) < headerSize && err != nil
	if !cut && !noHeader && !errors.Is(err, wantErr) {
		t.Fatalf("%x: error %v, the reference's is %v", stream, err, wantErr)
	}
}

func TestFlippedBitsReadAsInReference(t *testing.T) {
	t.Parallel()
	for _, h := range []header{{9, true}, {16, true}, {12, false}} {
		stream := referenceEncode(sample.Text(1, 400), h, clearAt(20))
		if testing.Short() {
			stream = stream[:60]
		}
		for bit := range 8 * len(stream) {
			damaged := slices.Clone(stream)
			damaged[bit/8] ^= 1 << (bit % 8)
			checkAgainstReference(t, damaged, windowLimits{pinned: 100, back: 100})
		}
	}
}

// FuzzReader takes its input both as a stream and as data to compress.
func FuzzReader(f *testing.F) {
	for _, h := range []header{{9, true}, {10, true}, {16, true}, {9, false}, {16, false}} {
		for _, data := range [][]byte{nil, sample.Text(1, 900), sample.Fibonacci(3000), make([]byte, 3000)} {
			f.Add(referenceEncode(data, h, clearAt(30, 300)), uint8(h.bits), uint8(40))
		}
	}
	f.Fuzz(func(t *testing.T, input []byte, pinned, back uint8) {
		checkAgainstReference(t, input, defaultLimits)
		checkAgainstReference(t, input, windowLimits{pinned: int(pinned), back: 1 + int(back)})

		bits := MinBits + int(pinned)%(MaxBits-MinBits+1)
		stream := encode(t, input, bits)
		if !bytes.Equal(stream, referenceEncode(input, header{bits, true}, clearLikeCompress(bits, len(input)))) {
			t.Fatal("the stream differs from the reference's")
		}
		if got, err := decode(stream); err != nil || !bytes.Equal(got, input) {
			t.Fatalf("no round trip: error %v", err)
		}
	})
}
