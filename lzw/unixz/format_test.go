package unixz

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

// streamOf returns a stream of codes of 9 bits.
func streamOf(flags byte, codes ...int) []byte {
	var s bitString
	for _, code := range codes {
		s.put(code, 9)
	}
	return append([]byte{0x1f, 0x9d, flags}, s.bytes...)
}

func TestSmallStreams(t *testing.T) {
	const junk = 0x1ff
	tests := []struct {
		name   string
		stream []byte
		want   string
		err    error
		cause  string
	}{
		{"no input", nil, "", io.EOF, ""},
		{"half a magic", []byte{0x1f}, "", io.ErrUnexpectedEOF, ""},
		{"only a magic", []byte(Magic), "", io.ErrUnexpectedEOF, ""},
		{"another byte", []byte("x"), "", ErrHeader, "not a .Z"},
		{"gzip", []byte("\x1f\x8b\x08"), "", ErrHeader, "not a .Z"},
		{"8 bits", streamOf(0x88), "", ErrHeader, "of 8 bits"},
		{"17 bits", streamOf(0x91), "", ErrHeader, "of 17 bits"},
		{"reserved flag", streamOf(0xb0), "", ErrHeader, "0x20"},
		{"only a header", streamOf(0x90), "", nil, ""},
		{"open entry", streamOf(0x90, 'a', 257, 258), "aaaaaa", nil, ""},
		{"no block mode", streamOf(0x10, 'a', 'b', 256), "abab", nil, ""},
		{"entry first", streamOf(0x90, 257), "", ErrCorrupt, "dictionary"},
		{"entry first, no block mode", streamOf(0x10, 256), "", ErrCorrupt, "dictionary"},
		{"unknown code", streamOf(0x90, 'a', 258), "a", ErrCorrupt, "dictionary"},
		{"CLEAR first", streamOf(0x90, 256), "", ErrCorrupt, "CLEAR"},
		{"CLEAR last", streamOf(0x90, 'a', 256), "a", nil, ""},
		{"junk as padding", streamOf(0x90, 'a', 256, junk, junk, 256, junk, junk, junk, 'b'), "ab", nil, ""},
		{"cut in padding", streamOf(0x90, 'a', 256, junk), "a", io.ErrUnexpectedEOF, ""},
		{"two CLEARs", streamOf(0x90, 'a', 256, 0, 0, 0, 0, 0, 0, 256, 0, 0, 0, 0, 0, 0, 0, 'b'), "ab", nil, ""},
		{"entry after CLEAR", streamOf(0x90, 'a', 'b', 256, 0, 0, 0, 0, 0, 257), "ab", ErrCorrupt, "dictionary"},
	}
	for _, test := range tests {
		got, err := decode(test.stream)
		if string(got) != test.want || !errors.Is(err, test.err) ||
			err != nil && !strings.Contains(err.Error(), test.cause) {
			t.Errorf("%s: got %q, %v; want %q, %v: %s", test.name, got, err, test.want, test.err, test.cause)
		}
	}
}

func TestNineBitsHasNoEntry512(t *testing.T) {
	var s bitString
	for range 256 {
		s.put('a', 9)
	}
	s.put(511, 10)
	s.put(512, 10)
	got, err := decode(append(streamOf(0x89), s.bytes...))
	if string(got) != strings.Repeat("a", 258) || !errors.Is(err, ErrCorrupt) {
		t.Errorf("got %d bytes, %v; want 258, %v", len(got), err, ErrCorrupt)
	}
}

func TestEveryCut(t *testing.T) {
	t.Parallel()
	data := sample.Text(1, 3000)
	stream := encode(t, data, MaxBits)
	noticed := 0
	for size := headerSize; size < len(stream); size++ {
		want, _ := referenceDecode(stream[:size], len(data))
		got, err := decode(stream[:size])
		if !bytes.Equal(got, want) || !bytes.HasPrefix(data, got) {
			t.Fatalf("cut at %d: got %d bytes, want the first %d", size, len(got), len(want))
		}
		if errors.Is(err, io.ErrUnexpectedEOF) {
			noticed++
		} else if err != nil {
			t.Fatalf("cut at %d: %v", size, err)
		}
	}
	if noticed < len(stream)/2 {
		t.Errorf("noticed only %d of %d cuts", noticed, len(stream))
	}
}

func TestCutAtSixteenBits(t *testing.T) {
	stream := encode(t, sample.Random(1, 50_000), MaxBits)
	for lost := range 40 {
		cut := stream[:len(stream)-lost]
		var want error
		if lost%2 == 1 && cut[len(cut)-1] != 0 {
			want = io.ErrUnexpectedEOF
		}
		if _, err := decode(cut); !errors.Is(err, want) {
			t.Errorf("%d bytes lost: error %v, want %v", lost, err, want)
		}
	}
}

func TestEveryLengthEndsCleanly(t *testing.T) {
	t.Parallel()
	data := sample.Random(1, 800) // nearly a code a byte, over two changes of width
	for size := range len(data) {
		for _, h := range []header{{9, true}, {16, true}, {9, false}, {16, false}} {
			got, err := decode(referenceEncode(data[:size], h, clearAt()))
			if err != nil || !bytes.Equal(got, data[:size]) {
				t.Fatalf("%d bytes, %+v: got %d, error %v", size, h, len(got), err)
			}
		}
	}
}

func TestLastByteFromVAX(t *testing.T) {
	stream := encode(t, []byte("abcdefghi"), MaxBits) // a group, and one code
	last := len(stream) - 1
	stream[last] |= stream[last-9] &^ 1
	if got, err := decode(stream); stream[last] == 0 || err != nil || string(got) != "abcdefghi" {
		t.Errorf("%x: got %q, %v", stream, got, err)
	}
	stream[last] ^= 0x10
	if _, err := decode(stream); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("other bits: error %v, want %v", err, io.ErrUnexpectedEOF)
	}
}

func TestTapePaddingAddsOnlyZeros(t *testing.T) {
	for _, data := range [][]byte{nil, []byte("end\x00"), sample.Text(1, 2000), sample.Random(1, 50_000)} {
		stream := encode(t, data, MaxBits)
		for _, padding := range []int{1, 2, 3, 15, 16, 17, 511, 10240} {
			got, err := decode(slices.Concat(stream, make([]byte, padding)))
			extra, found := bytes.CutPrefix(got, data)
			if err != nil || !found || len(extra) > padding || len(bytes.Trim(extra, "\x00")) > 0 {
				t.Errorf("%d bytes and %d zeros: got %d bytes, error %v", len(data), padding, len(got), err)
			}
		}
	}
}
