package block

import (
	"testing"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/method/level"
)

// workCounter notes how many bytes it is asked to encode.
type workCounter struct {
	piece.Encoder
	encoded int
}

func (c *workCounter) Encode(dst, text []byte, start, end int) []byte {
	c.encoded += end - start
	return c.Encoder.Encode(dst, text, start, end)
}

func TestAPartWorksOnlyOnItsOwnBytes(t *testing.T) {
	const line, count = "a line of a log\n", 1000
	var d Draft
	var e Encoder
	var work workCounter
	d.Begin(level.Settings(level.Default, method.Scheme{}))
	d.Grow((1 + count) * len(line))
	for i := range 1 + count {
		d.Text = append(d.Text, line...)
		d.Run(&e, nil)
		if i == 0 {
			work.Encoder, e.current = e.current, &work
		}
	}
	if work.encoded != count*len(line) {
		t.Errorf("%d bytes encoded of %d", work.encoded, count*len(line))
	}
}
