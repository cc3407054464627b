package unixz

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

func TestWriterBits(t *testing.T) {
	for _, bits := range []int{-1, 8, 17} {
		if _, err := (WriterConfig{Bits: bits}).NewWriter(io.Discard); err == nil {
			t.Errorf("%d bits were accepted", bits)
		}
	}
	for bits, want := range map[int]string{0: Magic + "\x90", 9: Magic + "\x89", 12: Magic + "\x8c"} {
		if got := encode(t, nil, bits); string(got) != want {
			t.Errorf("%d bits: empty stream %x, want %x", bits, got, want)
		}
	}
}

func TestWriterAroundHeldSize(t *testing.T) {
	for _, size := range []int{1, 2, 3, 255, 256, 257, holdSize - 1, holdSize, holdSize + 1} {
		data := sample.Random(1, size)
		if !bytes.Equal(encode(t, data, MaxBits), referenceEncode(data, header{MaxBits, true}, clearAt())) {
			t.Errorf("%d bytes: the stream differs from the reference's", size)
		}
	}
}

func TestClearsDoNotDependOnSplit(t *testing.T) {
	data := mixed(400_000)
	for _, bits := range []int{9, 12, 16} {
		h := header{bits, true}
		want := referenceEncode(data, h, clearLikeCompress(bits, len(data)))
		if bytes.Equal(want, referenceEncode(data, h, clearAt())) {
			t.Fatalf("%d bits: the data causes no CLEAR", bits)
		}
		for _, size := range []int{1, 7, checkGap, len(data)} {
			var got bytes.Buffer
			z := newWriter(t, &got, bits)
			for piece := range slices.Chunk(data, size) {
				if _, err := z.Write(piece); err != nil {
					t.Fatal(err)
				}
			}
			if err := z.Close(); err != nil || !bytes.Equal(got.Bytes(), want) {
				t.Errorf("%d bits, writes of %d: differs from the reference: error %v", bits, size, err)
			}
		}
	}
}

func TestDestinationFails(t *testing.T) {
	for _, data := range [][]byte{sample.Text(1, 100), mixed(200_000)} {
		stream := encode(t, data, MaxBits)
		z := NewWriter(nil)
		for given, want := range map[error]error{errBroken: errBroken, nil: io.ErrShortWrite} {
			for room := len(stream) - 1; room >= 0; room -= 1 + len(stream)/100*10 {
				z.Reset(&limitedWriter{room, given})
				first := writeAndClose(z, data)
				n, second := z.Write(data)
				third := z.Close()
				if n != 0 || !errors.Is(first, want) || !errors.Is(second, want) || !errors.Is(third, want) {
					t.Fatalf("room for %d: errors %v, %v, %v; want %v", room, first, second, third, want)
				}
			}
		}
		var got bytes.Buffer
		z.Reset(&got)
		if err := writeAndClose(z, data); err != nil || !bytes.Equal(got.Bytes(), stream) {
			t.Errorf("Reset after an error: a different stream, error %v", err)
		}
	}
}

func TestWriteAfterClose(t *testing.T) {
	var stream bytes.Buffer
	z := NewWriter(&stream)
	if err := writeAndClose(z, []byte("abc")); err != nil {
		t.Fatal(err)
	}
	if _, err := z.Write([]byte("d")); !errors.Is(err, fault.ErrClosed) {
		t.Errorf("error %v, want %v", err, fault.ErrClosed)
	}
	if err := z.Close(); err != nil || !bytes.Equal(stream.Bytes(), encode(t, []byte("abc"), MaxBits)) {
		t.Errorf("second Close: stream %x, error %v", stream.Bytes(), err)
	}
}
