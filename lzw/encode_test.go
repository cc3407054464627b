package lzw

import (
	"cmp"
	"io"
	"math/bits"
	"testing"

	"github.com/plzw/plzw/lzw/internal/piece"
)

// workCounter notes how many bytes it is asked to encode, and how often its text moves.
type workCounter struct {
	piece.Encoder
	encoded, moves int
	text           *byte
}

func (c *workCounter) Encode(dst, text []byte, start, end int) []byte {
	if c.encoded += end - start; c.text != &text[0] {
		c.text, c.moves = &text[0], c.moves+1
	}
	return c.Encoder.Encode(dst, text, start, end)
}

func TestAFlushWorksOnlyOnItsOwnBytes(t *testing.T) {
	const line, count = "a line of a log\n", 1000
	z, work := NewWriter(io.Discard), new(workCounter)
	for i := range 1 + count {
		if _, err := io.WriteString(z, line); cmp.Or(err, z.Flush()) != nil {
			t.Fatal("cannot write")
		}
		if encoder := z.jobs.coder(); i == 0 {
			work.Encoder, encoder.current = encoder.current, work
		}
	}
	if work.encoded != count*len(line) || work.moves > bits.Len(count) {
		t.Errorf("%d bytes encoded of %d, and the block moved %d times", work.encoded, count*len(line), work.moves)
	}
}
