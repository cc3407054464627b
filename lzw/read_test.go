package lzw_test

import (
	"bytes"
	"errors"
	"io"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// A Read with room for a whole block decodes it there, and must not rely on that memory afterwards.
func TestReadsWithRoomForABlock(t *testing.T) {
	t.Parallel()
	const blockSize = 2*pieceSize + 5
	data := sample.Text(1, 3*blockSize+100)
	f := pack(t, lzw.WriterConfig{BlockSize: blockSize}, data[:blockSize+pieceSize+1], data[blockSize+pieceSize+1:])
	readAll := func(packed []byte) (got []byte, longest int, err error) {
		r, room := must(lzw.NewReader(bytes.NewReader(packed))), make([]byte, blockSize+100)
		for n := 0; err == nil; clear(room) {
			n, err = r.Read(room)
			got, longest = append(got, room[:n]...), max(longest, n)
		}
		return got, longest, err
	}
	got, longest, err := readAll(f.packed)
	if !bytes.Equal(got, data) || !errors.Is(err, io.EOF) || longest != blockSize {
		t.Errorf("%d of %d bytes, at most %d at once, and %v", len(got), len(data), longest, err)
	}

	// The pieces before damage or a cut still come out.
	first := f.blocks(t)[0]
	inSecondPiece := int(first.CompressedOffset) + first.CompressedSize*3/4
	damaged := bytes.Clone(f.packed)
	damaged[inSecondPiece] ^= 1
	for name, packed := range map[string][]byte{"damage": damaged, "a cut": f.packed[:inSecondPiece]} {
		if got, _, err := readAll(packed); !bytes.Equal(got, data[:pieceSize]) || errors.Is(err, io.EOF) {
			t.Errorf("%s: %d bytes, and %v", name, len(got), err)
		}
	}
}
