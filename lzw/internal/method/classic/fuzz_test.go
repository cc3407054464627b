package classic

import (
	"bytes"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// fuzzBlock spreads a byte over the codes and the dictionary's sizes.
func fuzzBlock(settings uint8) block {
	return block{code: Fixed + Code(settings%4), bits: MinBits + int(settings/4%16)}
}

// FuzzDecode takes a block of two pieces.
func FuzzDecode(f *testing.F) {
	text := withSlack(slices.Concat(sample.Text(1, 700), make([]byte, 900), sample.Random(1, 400)))
	for _, settings := range []uint8{0, 1, 2, 3, 36, 37, 38, 39} {
		for _, cut := range []int{70, 1600} {
			b := fuzzBlock(settings)
			b = encode(new(Encoder), b.code, b.bits, text, []int{cut, len(text)})
			f.Add(settings, b.payloads[0], uint16(cut-1), b.payloads[1], uint16(len(text)-cut-1))
		}
	}
	var d Decoder
	f.Fuzz(func(t *testing.T, settings uint8, first []byte, firstSize uint16, second []byte, secondSize uint16) {
		b := fuzzBlock(settings)
		b.payloads = [][]byte{withSlack(first), withSlack(second)}
		b.ends = []int{int(firstSize) + 1, int(firstSize) + int(secondSize) + 2}
		checkDecoders(t, &d, b)
	})
}

func FuzzDecodeVersion1(f *testing.F) {
	text := slices.Concat(sample.Text(1, 700), make([]byte, 900))
	version1 := func(settings uint8, size int) block {
		b := fuzzBlock(settings)
		b.version1, b.ends = true, []int{size}
		return b
	}
	for _, settings := range []uint8{0, 1, 2, 3, 36, 37, 38, 39} {
		f.Add(settings, referenceEncode(version1(settings, len(text)), text).payloads[0], uint16(len(text)-1))
	}
	var d Decoder
	f.Fuzz(func(t *testing.T, settings uint8, payload []byte, size uint16) {
		b := version1(settings, int(size)+1)
		b.payloads = [][]byte{withSlack(payload)}
		checkDecoders(t, &d, b)
	})
}

// FuzzExpand holds the assembly to its Go twin, on buffers that end at a guard page.
// Each choice picks a literal, or an entry by its age.
func FuzzExpand(f *testing.F) {
	for _, choices := range [][]byte{sample.Random(1, 300), make([]byte, 150),
		sample.Repeat([]byte{0, 1, 0, 0, 2}, 200)} {
		f.Add(choices, uint16(300))
		f.Add(choices, uint16(1<<16-1))
	}
	f.Fuzz(func(t *testing.T, choices []byte, size uint16) {
		count := min(len(choices), batchSize)
		indices := sample.Guarded[uint32](t, count+phrasesAhead)
		for i := range indices {
			indices[i] = ^uint32(0) // What follows a batch may be anything.
			if i < count {
				indices[i] = literals + uint32(i) - 1 - uint32(choices[i])
			}
		}
		want, wantText := expander{starts: make([]uint32, literals+1+count)}, piece.Resize(nil, int(size))
		fits := want.writeGo(wantText, indices[:count])
		if fits {
			wantText = wantText[:want.end()] // so that the last phrase ends at the slack
		}
		got := expander{starts: sample.Guarded[uint32](t, literals+1+count)}
		text := sample.Guarded[byte](t, len(wantText)+piece.Slack)[:len(wantText)]
		if got.write(text, indices[:count]) != fits ||
			fits && (!bytes.Equal(text, wantText) || !slices.Equal(got.starts, want.starts)) {
			t.Fatalf("the twins differ; the Go one says %v", fits)
		}
	})
}

func FuzzEncode(f *testing.F) {
	f.Add(uint8(2), sample.Text(1, 900), uint16(70))
	f.Add(uint8(39), sample.Repeat(sample.Random(1, 1500), 4000), uint16(1000))
	var e Encoder
	var d Decoder
	f.Fuzz(func(t *testing.T, settings uint8, data []byte, pieceSize uint16) {
		if len(data) > 0 {
			b := fuzzBlock(settings)
			b = encodeFlushed(&e, b.code, b.bits, withSlack(data), evenPieces(len(data), int(pieceSize)+1))
			checkRoundTrip(t, &d, b, data)
		}
	})
}
