package prefix

import (
	"bytes"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

// forEachEffort gives test the size of a block at each level, after checking its round trip.
func forEachEffort(t *testing.T, test func(level int, size func(parts ...[]byte) int)) {
	var e Encoder
	for level := 2; level <= 9; level++ {
		test(level, func(parts ...[]byte) int {
			data := slices.Concat(parts...)
			pieces := encode(&e, level, level == 9, data)
			if got, err := decode(new(Decoder), level == 9, pieces); err != nil || !bytes.Equal(got, data) {
				t.Fatalf("level %d: wrong bytes, or %v", level, err)
			}
			return totalSize(pieces)
		})
	}
}

func TestASecondCopyOfNoiseIsFound(t *testing.T) {
	photo, others, text := sample.Random(1, 100_001), sample.Random(2, 400_000), sample.Text(1, 5000)
	forEachEffort(t, func(level int, size func(...[]byte) int) {
		for name, between := range map[string][]byte{"nothing": nil, "noise": others[200_000:], "text": text} {
			once, twice := size(others[:200_000], photo, between), size(others[:200_000], photo, between, photo)
			if twice > once+len(photo)/30 {
				t.Errorf("level %d: after %s, a copy of %d bytes takes %d", level, name, len(photo), twice-once)
			}
		}
	})
}

func TestTextAfterNoiseIsCompressed(t *testing.T) {
	noise, text := sample.Random(1, 300_001), sample.Text(1, 70_000)
	forEachEffort(t, func(level int, size func(...[]byte) int) {
		// One section of literals holds the ends of both.
		if alone, after := size(text), size(noise, text, noise[:1])-len(noise); after > alone+alone/15 {
			t.Errorf("level %d: the text takes %d bytes alone, and %d after noise", level, alone, after)
		}
	})
}

func TestNoiseIsHardlySearched(t *testing.T) {
	noise := sample.Random(1, 1<<20)
	for level := 2; level <= 9; level++ {
		var e Encoder
		encode(&e, level, level == 9, noise)
		// Every place that is searched goes into the last table.
		searched := 0
		for _, s := range e.entries[len(e.entries)-1].slots {
			if s != 0 {
				searched++
			}
		}
		if searched > len(noise)/150 {
			t.Errorf("level %d: %d of %d places were searched", level, searched, len(noise))
		}
	}
}
