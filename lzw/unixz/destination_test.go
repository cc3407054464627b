package unixz

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"testing"
)

type endedWriter struct{}

func (endedWriter) Write([]byte) (int, error) { return 0, io.EOF }

func TestDestinationsEOFIsNoCleanEnd(t *testing.T) {
	var packed bytes.Buffer
	w := NewWriter(&packed)
	_, err := io.WriteString(w, "some text")
	err = cmp.Or(err, w.Close())
	if err != nil {
		t.Fatal(err)
	}
	r, err := NewReader(&packed)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := r.WriteTo(endedWriter{}); !errors.Is(err, io.EOF) {
		t.Fatalf("got %v, want the destination's error", err)
	}
	if _, err := io.ReadAll(r); err == nil {
		t.Error("the stream read as complete, though its text was never delivered")
	}
}
