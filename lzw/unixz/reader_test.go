package unixz

import (
	"bytes"
	"errors"
	"io"
	"os"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

func TestReaderContract(t *testing.T) {
	data := mixed(100_000)
	stream := encode(t, data, 11)
	for name, wrap := range map[string]func(io.Reader) io.Reader{
		"one byte": iotest.OneByteReader, "half": iotest.HalfReader, "data with EOF": iotest.DataErrReader,
	} {
		z, err := NewReader(wrap(bytes.NewReader(stream)))
		if err == nil {
			err = iotest.TestReader(z, data)
		}
		if err != nil {
			t.Errorf("%s: %.200v", name, err)
		}
	}
}

func TestSourceFailsAtEveryPoint(t *testing.T) {
	data := sample.Text(1, 1500)
	stream := referenceEncode(data, header{MaxBits, true}, clearAt(300))
	for size := range len(stream) + 1 {
		var z Reader
		err := z.Reset(io.MultiReader(bytes.NewReader(stream[:size]), iotest.ErrReader(errBroken)))
		if size < headerSize && !errors.Is(err, errBroken) {
			t.Fatalf("after %d bytes: Reset: %v", size, err)
		}
		want, _ := referenceDecode(stream[:size], len(data))
		if got, err := io.ReadAll(&z); !errors.Is(err, errBroken) || !bytes.Equal(got, want) {
			t.Fatalf("after %d bytes: got %d bytes, %v; want %d", size, len(got), err, len(want))
		}
		if n, err := z.WriteTo(io.Discard); n != 0 || !errors.Is(err, errBroken) {
			t.Fatalf("after %d bytes: the error did not stick: %d, %v", size, n, err)
		}
	}
}

func TestPassingSourceErrorSticks(t *testing.T) {
	z, err := NewReader(iotest.TimeoutReader(bytes.NewReader(encode(t, mixed(50_000), MaxBits))))
	if err != nil {
		t.Fatal(err)
	}
	for range 2 {
		if _, err := io.ReadAll(z); !errors.Is(err, iotest.ErrTimeout) {
			t.Errorf("error %v, want %v", err, iotest.ErrTimeout)
		}
	}
}

// idleReader never has anything to give.
type idleReader struct{ calls int }

func (r *idleReader) Read([]byte) (int, error) {
	r.calls++
	return 0, nil
}

func TestIdleSource(t *testing.T) {
	var idle idleReader
	z, err := NewReader(io.MultiReader(bytes.NewReader(encode(t, []byte("abcdefgh"), MaxBits)), &idle))
	if err != nil {
		t.Fatal(err)
	}
	buf := make([]byte, 100)
	if n, err := z.Read(buf); n != 8 || err != nil || idle.calls > 0 {
		t.Errorf("a whole group: %d bytes, %v, after %d needless reads", n, err, idle.calls)
	}
	if _, err := z.Read(buf); !errors.Is(err, io.ErrNoProgress) {
		t.Errorf("error %v, want %v", err, io.ErrNoProgress)
	}
}

func TestWriteTo(t *testing.T) {
	data := mixed(100_000)
	stream := encode(t, data, MaxBits)
	z := newReader(t, stream)
	var got bytes.Buffer
	if _, err := io.CopyN(&got, z, 10); err != nil {
		t.Fatal(err)
	}
	if n, err := z.WriteTo(&got); n != int64(len(data)-10) || err != nil || !bytes.Equal(got.Bytes(), data) {
		t.Errorf("after a Read: %d, %v", n, err)
	}
	for given, want := range map[error]error{errBroken: errBroken, nil: io.ErrShortWrite} {
		for _, room := range []int{0, 1, 50_000, len(data) - 1} {
			z, dst := newReader(t, stream), &limitedWriter{room, given}
			if n, err := z.WriteTo(dst); n != int64(room) || !errors.Is(err, want) {
				t.Errorf("room for %d: %d, %v; want %v", room, n, err, want)
			}
			if n, err := z.WriteTo(dst); n != 0 || !errors.Is(err, want) {
				t.Errorf("room for %d: the error did not stick: %d, %v", room, n, err)
			}
		}
	}
}

func TestMaxOutput(t *testing.T) {
	data := mixed(100_000)
	stream := encode(t, data, MaxBits)
	for limit, want := range map[int64]error{1: ErrMaxOutput, 99_999: ErrMaxOutput, 100_000: nil, 1 << 40: nil} {
		z, err := ReaderConfig{MaxOutput: limit}.NewReader(bytes.NewReader(stream))
		for range 2 { // Reset keeps the limit and starts the count again
			if err != nil {
				t.Fatal(err)
			}
			if got, err := io.ReadAll(z); !errors.Is(err, want) || !bytes.Equal(got, data[:min(limit, 100_000)]) {
				t.Errorf("limit %d: %d bytes, error %v; want %v", limit, len(got), err, want)
			}
			err = z.Reset(bytes.NewReader(stream))
		}
	}
	if _, err := (ReaderConfig{MaxOutput: -1}).NewReader(bytes.NewReader(stream)); err == nil {
		t.Error("a negative limit was accepted")
	}
}

func TestIgnoreReservedFlags(t *testing.T) {
	data := mixed(10_000)
	for _, flags := range []byte{0x20, 0x40, 0x60} {
		stream := encode(t, data, 12)
		stream[len(Magic)] |= flags
		z, err := ReaderConfig{IgnoreReservedFlags: true}.NewReader(bytes.NewReader(stream))
		if err != nil {
			t.Fatalf("flags %#x: %v", flags, err)
		}
		if got, err := io.ReadAll(z); err != nil || !bytes.Equal(got, data) {
			t.Errorf("flags %#x: got %d bytes, error %v", flags, len(got), err)
		}
	}
}

func TestReadAfterClose(t *testing.T) {
	z := newReader(t, encode(t, []byte("abc"), MaxBits))
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	if got, err := io.ReadAll(z); len(got) > 0 || !errors.Is(err, fault.ErrClosed) {
		t.Errorf("got %q, %v; want %v", got, err, fault.ErrClosed)
	}
}

func TestEntriesLeaveTheWindow(t *testing.T) {
	text := sample.Text(1, 100_000)
	data := slices.Concat(make([]byte, 5<<20), text, sample.Repeat([]byte("abcdefg"), 1<<20), text)
	z := newReader(t, encode(t, data, MaxBits))
	if got, err := io.ReadAll(z); err != nil || !bytes.Equal(got, data) {
		t.Fatalf("got %d bytes, error %v", len(got), err)
	}
	if !slices.ContainsFunc(z.expander.entries, func(e entry) bool { return e.start >= evicted }) {
		t.Error("no entry was evicted")
	}
}

// zeroCounter counts the zero bytes written to it.
type zeroCounter struct{ zeros int64 }

func (c *zeroCounter) Write(p []byte) (int, error) {
	c.zeros += int64(bytes.Count(p, []byte{0}))
	return len(p), nil
}

// The longest phrases there are, which give 2 GiB. PLZW_LONG goes on to more than 32 bits can count.
func TestBombInBoundedMemory(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("short")
	}
	more, least := 100, int64(1<<30)
	if os.Getenv("PLZW_LONG") != "" {
		more, least = 34_000, 1<<32
	}
	var s bitString
	s.put(0, 9)
	want := int64(1)
	for next, width := 256, 9; next < 1<<16+more; next++ {
		code := min(next, 1<<16-1)
		if code == 1<<width {
			s.put(0, s.endGroup(width))
			width++
		}
		s.put(code, width)
		want += int64(code - 254)
	}
	z := newReader(t, append(streamOf(0x10), s.bytes...))
	var count zeroCounter
	if n, err := z.WriteTo(&count); err != nil || n != want || count.zeros != want || want < least {
		t.Errorf("%d bytes, %d zeros, error %v; want %d", n, count.zeros, err, want)
	}
	if size := cap(z.expander.window) + 8*cap(z.expander.entries); size > 5<<20 {
		t.Errorf("the reader holds %d bytes", size)
	}
}
