package prefix

import (
	"bytes"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform"
)

// coded is a piece's size and its payload.
type coded struct {
	size    int
	payload []byte
}

func forEachMethod(t *testing.T, test func(t *testing.T, contexts bool)) {
	t.Run("prefix", func(t *testing.T) { test(t, false) })
	t.Run("context", func(t *testing.T) { test(t, true) })
}

// EffortAt returns a level's effort; see levels_test.go.
var EffortAt func(level int, contexts bool) *Effort

type encoder interface {
	piece.HistoryEncoder
	Configure(effort *Effort, contexts bool)
}

// encode compresses one block, with a flush after each part.
func encode(e encoder, level int, contexts bool, parts ...[]byte) (pieces []coded) {
	e.Configure(EffortAt(level, contexts), contexts)
	stage := transform.Encoder{Method: e}
	// What lies past the text's end must make no difference, so it is not zeros.
	text, start := append(slices.Concat(parts...), bytes.Repeat([]byte{0xA5}, piece.Slack)...), 0
	for _, part := range parts {
		known := text[:start+len(part)]
		for chunk := range slices.Chunk(part, piece.MaxSize) {
			pieces = append(pieces, coded{len(chunk), stage.Encode(nil, known, start, start+len(chunk))})
			start += len(chunk)
		}
	}
	return pieces
}

func totalSize(pieces []coded) (total int) {
	for _, p := range pieces {
		total += len(p.payload)
	}
	return total
}

// decode decompresses one block. The text moves with each piece.
func decode(d *Decoder, contexts bool, pieces []coded) (text []byte, err error) {
	d.Configure(contexts)
	stage := transform.Decoder{Method: d}
	for _, p := range pieces {
		start := len(text)
		text = append(make([]byte, 0, start+p.size+piece.Slack), text...)[:start+p.size]
		if err := stage.Decode(text, start, p.payload); err != nil {
			return nil, err
		}
	}
	return text, nil
}

func decodeByReference(contexts bool, pieces []coded) (text []byte, err error) {
	d := referenceDecoder{referenceLists{contexts: contexts}}
	d.empty()
	for _, p := range pieces {
		original, err := d.decode(p.payload, p.size)
		if err != nil {
			return nil, err
		}
		text = append(text, original...)
	}
	return text, nil
}

// agree holds the tuned decoder, with and without its assembly, to the
// reference's verdict and bytes, which it returns.
func agree(t rapid.TB, contexts bool, pieces []coded) ([]byte, error) {
	t.Helper()
	want, wantErr := decodeByReference(contexts, pieces)
	withAndWithoutAssembly(func() {
		got, err := decode(new(Decoder), contexts, pieces)
		if (err == nil) != (wantErr == nil) || !bytes.Equal(got, want) {
			t.Fatalf("the decoder gives %d bytes and %v, the reference %d and %v", len(got), err, len(want), wantErr)
		}
	})
	return want, wantErr
}

// stretches draws up to so many bytes of one kind of data.
func stretches(most int) *rapid.Generator[[]byte] {
	return rapid.Custom(func(t *rapid.T) []byte {
		seed, size := rapid.Uint64Range(0, 3).Draw(t, "seed"), rapid.IntRange(1, most).Draw(t, "size")
		pattern := rapid.SliceOfN(rapid.Byte(), 1, 70).Draw(t, "pattern")
		return rapid.SampledFrom([]func(uint64, int) []byte{
			sample.Text, sample.Random, sample.Records, sample.X86, sample.ARM64,
			func(_ uint64, size int) []byte { return sample.Repeat(pattern, size) },
			func(seed uint64, size int) []byte { return sample.Letters(seed, string(pattern), size) },
		}).Draw(t, "kind")(seed, size)
	})
}
