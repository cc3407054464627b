package stream

import (
	"cmp"
	"io"
	"math/bits"
	"testing"

	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/method/level"
)

func TestAFlushedBlockSeldomMoves(t *testing.T) {
	const count = 1000
	var z Writer
	z.Configure(block.Plan{Settings: level.Settings(level.Default, method.Scheme{}), BlockSize: 1 << 20}, 1)
	z.Reset(io.Discard)
	places := map[*byte]bool{}
	for range count {
		if _, err := io.WriteString(&z, "a line of a log\n"); cmp.Or(err, z.Flush()) != nil {
			t.Fatal("cannot write")
		}
		places[&z.block.Text[0]] = true
	}
	if moves := len(places) - 1; moves > 2*bits.Len(count) { // It grows by half each time.
		t.Errorf("the block moved %d times", moves)
	}
}
