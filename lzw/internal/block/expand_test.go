package block

import (
	"bytes"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/internal/sample"
)

type phraseCopier func(text []byte, starts []uint32, next int, b *batch, first int) int

// expandWith is expander.expand with a given copier. It returns the text and
// the starts as far as the phrases fit.
func expandWith(copier phraseCopier, b *batch, count, size int) ([]byte, []uint32) {
	var x expander
	x.begin(withSlack(sample.Random(1, literals+size)), count, count)
	for done := 0; ; done++ {
		next := len(x.starts) - 1
		copied := copier(x.text, x.starts[:next+1+count-done], next, b, done)
		if x.starts, done = x.starts[:next+1+copied], done+copied; done == count {
			break
		}
		from, length := b.phrase(done, x.starts)
		if length > uint32(len(x.room())) {
			break
		}
		copyLong(x.text, x.starts[len(x.starts)-1], from, length)
		x.advance(length)
	}
	return x.text[:len(x.text)-len(x.room())], x.starts
}

func TestCopyPhrasesMatchesItsGoTwin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var b batch
		count, size := rapid.IntRange(1, batchSize).Draw(t, "count"), rapid.IntRange(1, 200_000).Draw(t, "size")
		for i := range count {
			b.sources[i] = uint32(literals + i - 1 - rapid.IntRange(0, literals+i-1).Draw(t, "age"))
			b.extensions[i] = rapid.Uint32Range(0, 150).Draw(t, "extension")
		}
		text, starts := expandWith(copyPhrases, &b, count, size)
		wantText, wantStarts := expandWith(copyPhrasesGo, &b, count, size)
		if !bytes.Equal(text, wantText) || !slices.Equal(starts, wantStarts) {
			t.Fatal("the two differ")
		}
	})
}

// BenchmarkDecode shows, run with and without -tags purego, what the assembly gains.
func BenchmarkDecode(b *testing.B) {
	for name, options := range map[string]Options{
		"classic": {Scheme: Scheme{Classic, Flat, 16}},
		"prefix":  {Scheme: Scheme{Method: Prefix}, TableLog: 19},
	} {
		b.Run(name, func(b *testing.B) {
			const size = 4 << 20
			var payloads [][]byte
			var scheme Scheme
			for _, file := range sample.Corpus(b, "silesia") {
				var payload []byte
				payload, scheme = new(Encoder).Encode(nil, withSlack(file.Data[:size]), options)
				payloads = append(payloads, payload)
			}
			var d Decoder
			var out Output
			b.SetBytes(size * int64(len(payloads)))
			for b.Loop() {
				for _, payload := range payloads {
					if _, err := d.Decode(&out, payload, size, scheme); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}
