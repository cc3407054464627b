package spec

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	buffers "github.com/plzw/plzw/lzw/internal/basics/piece"
	product "github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/method/level"
)

func TestGoldenFilesWithSpans(t *testing.T) {
	used := tally{}
	for _, golden := range sample.GoldenFiles(t, "../../testdata/golden/spans") {
		original, err := decode(golden.Bytes, used)
		if err != nil || fmt.Sprintf("%x", sha256.Sum256(original)) != golden.OriginalSum {
			t.Errorf("%s: wrong bytes, or %v", golden.Name, err)
		}
	}
	l := featureList{area: "spans"}
	l.addNames("context method", "no text", "repeat that runs into itself", "binary scale", "palette",
		"palette and gaps",
		"gap at the start", "gaps side by side", "lean", "other than a favourite", "zeros left out", "point left out",
		"digits with no place", "minus", "spaces in front", "group of several columns", "short line",
		"newline in a cell")
	l.addRange("kind", 0, 3)
	l.addRange("field", 0, 6)
	l.add("width", 1, 2, 3, 4, 8)
	l.add("order", 0, 1)
	l.add("column of bytes", 0, 1)
	l.addRange("predictor", 0, 2)
	l.add("taps", 0, 4, 8, 32)
	l.add("taps of a grid", 4, 9, 17)
	l.addRange("coding", 0, 2)
	l.addRange("token by eights", 0, 31)
	l.add("classes, by whether there is a row", 0, 1)
	for _, f := range l.all {
		if used[f] == 0 {
			t.Errorf("no golden file uses %s (%d)", f.name, f.value)
		}
	}
}

// spanPayloads returns what the product writes for small pieces of each kind, and their size.
func spanPayloads(tb testing.TB) (payloads [][]byte, size int) {
	size = 9 << 10
	var encoders product.Encoders
	for i, generate := range sample.Columns {
		text := buffers.Resize(nil, size)
		copy(text, generate(1, size))
		settings := level.Settings(6+i%2*2, product.Scheme{})
		if payloads = append(payloads, encoders.Begin(settings).Encode(nil, text, 0, size)); payloads[i][0] != 1 {
			tb.Fatalf("sample %d has no spans", i)
		}
	}
	return payloads, size
}

// compareDecoders checks that the product and this decoder make the same of a payload, and reports whether it is valid.
func compareDecoders(t *testing.T, decoders *product.Decoders, payload []byte, size int) bool {
	got := sample.GuardedCopy(t, make([]byte, size), buffers.Slack)
	err := decoders.Begin(product.Scheme{Method: product.Prefix, Spans: true}).
		Decode(got, 0, sample.GuardedCopy(t, payload, buffers.Slack))
	var want []byte
	broken := func() (rule any) {
		defer func() { rule = recover() }()
		want = newMethod(tally{}, 0x03).piece(payload, size)
		must(len(want) == size, "a piece has exactly its size")
		return nil
	}()
	if _, isBreach := broken.(breach); (err != nil) != isBreach || err == nil && !bytes.Equal(got, want) {
		t.Fatalf("the product gives other bytes, or %v where this decoder gives %v, for %x", err, broken, payload)
	}
	return err == nil
}

func TestDamagedSpansGetTheSameVerdict(t *testing.T) {
	payloads, size := spanPayloads(t)
	var decoders product.Decoders
	rng, valid, rounds := rand.New(rand.NewPCG(1, 1)), 0, 600
	if testing.Short() {
		rounds = 60
	}
	for round := range rounds {
		payload := bytes.Clone(payloads[round%len(payloads)])
		// Descriptions and models come first, so that is where most of the damage goes.
		payload[1+rng.IntN(1+rng.IntN(min(len(payload)-1, 1<<rng.IntN(14))))] ^= 1 << rng.IntN(8)
		if compareDecoders(t, &decoders, payload, size) {
			valid++
		}
	}
	if valid == 0 || valid == rounds {
		t.Errorf("%d of %d damaged payloads are valid", valid, rounds)
	}
}

func FuzzSpans(f *testing.F) {
	payloads, size := spanPayloads(f)
	for _, payload := range payloads {
		f.Add(payload[1:], uint16(size-1))
	}
	var decoders product.Decoders
	f.Fuzz(func(t *testing.T, payload []byte, size uint16) {
		compareDecoders(t, &decoders, append([]byte{1}, payload...), 1+int(size))
	})
}
