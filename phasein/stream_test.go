package phasein_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/plzw/plzw/phasein"
)

func TestStreamsMatchBuffers(t *testing.T) {
	tiered, _ := phasein.NewTiered(1, 2, 2)
	const count = 9000 // enough to fill the buffers several times
	value := func(i uint32) uint32 { return i * i * 7919 % (i + 1) }
	var want phasein.Writer
	var got bytes.Buffer
	w := phasein.NewStreamWriter(&got)
	for i := range uint32(count) {
		codes := []phasein.Code{phasein.Kind(i%3).Code(value(i), i+1), tiered.Code(int(i%3), value(i), i+1)}
		if err := errors.Join(want.Write(codes...), w.Write(codes...)); err != nil {
			t.Fatal(err)
		}
	}
	if len(want.Bytes())-got.Len() > 4096 {
		t.Errorf("only %d of %d bytes were written before Close", got.Len(), len(want.Bytes()))
	}
	if err := errors.Join(w.Close(), w.Close()); err != nil || !bytes.Equal(got.Bytes(), want.Bytes()) {
		t.Fatalf("the stream differs from the buffer, or %v", err)
	}
	if w.Write(phasein.Flat(0, 2)) == nil {
		t.Error("a write after Close succeeded")
	}

	for _, wrap := range []func(io.Reader) io.Reader{iotest.DataErrReader, iotest.OneByteReader} {
		r := phasein.NewStreamReader(wrap(bytes.NewReader(want.Bytes())))
		for i := range uint32(count) {
			v, err := r.Read(phasein.Kind(i%3), i+1)
			tier, tail, tieredErr := r.ReadTiered(tiered, []uint32{i + 1, i + 1, i + 1})
			if v != value(i) || tier != int(i%3) || tail != value(i) || err != nil || tieredErr != nil {
				t.Fatalf("code %d: %d, %v and then %d, %d, %v", i, v, err, tier, tail, tieredErr)
			}
		}
		if _, err := r.Read(phasein.FlatCode, 256); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("past the end: %v", err)
		}
	}
}

func TestStreamReaderErrors(t *testing.T) {
	// The source gives a byte, fails once, and goes on.
	r := phasein.NewStreamReader(iotest.TimeoutReader(iotest.OneByteReader(strings.NewReader("\xf1\x23"))))
	for i, c := range []struct {
		n, want uint32
		err     error
	}{{9, 0, phasein.ErrRange}, {16, 0xf, nil}, {256, 0, iotest.ErrTimeout}, {256, 0x12, nil},
		{32, 0, io.ErrUnexpectedEOF}, {16, 3, nil}} {
		if v, err := r.Read(phasein.FixedCode, c.n); v != c.want || !errors.Is(err, c.err) {
			t.Errorf("read %d: %d, %v", i, v, err)
		}
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestStreamWriterErrors(t *testing.T) {
	for given, want := range map[error]error{nil: io.ErrShortWrite, io.ErrClosedPipe: io.ErrClosedPipe} {
		w := phasein.NewStreamWriter(writerFunc(func([]byte) (int, error) { return 0, given }))
		if err := w.Write(phasein.Flat(3, 3)); !errors.Is(err, phasein.ErrRange) || w.Write(phasein.Flat(2, 3)) != nil {
			t.Errorf("an invalid code gave %v, or spoiled the stream", err)
		}
		for _, err := range []error{w.Close(), w.Write(phasein.Flat(0, 2)), w.Close()} {
			if !errors.Is(err, want) {
				t.Errorf("got %v, want %v", err, want)
			}
		}
	}
}
