package prefix

import (
	"bytes"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/huffman"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

func TestTheReferenceReadsWhatTheEncoderWrites(t *testing.T) {
	forEachMethod(t, func(t *testing.T, contexts bool) {
		var used Encoder
		rapid.Check(t, func(t *rapid.T) {
			level := rapid.IntRange(0, 9).Draw(t, "level")
			parts := rapid.SliceOfN(stretches(9000), 1, 6).Draw(t, "parts")
			pieces := encode(new(Encoder), level, contexts, parts...)
			if got, err := agree(t, contexts, pieces); err != nil || !bytes.Equal(got, slices.Concat(parts...)) {
				t.Fatalf("wrong bytes, or %v", err)
			}
			withAndWithoutAssembly(func() {
				if !reflect.DeepEqual(encode(&used, level, contexts, parts...), pieces) {
					t.Fatal("an encoder that has been used, or has no assembly, writes other payloads")
				}
			})
		})
	})
}

func TestTheDecoderReadsWhatTheReferenceWrites(t *testing.T) {
	forEachMethod(t, func(t *testing.T, contexts bool) {
		rapid.Check(t, func(t *rapid.T) {
			e := referenceEncoder{referenceLists{contexts: contexts}}
			e.empty()
			var pieces []coded
			for _, part := range rapid.SliceOfN(stretches(1500), 1, 3).Draw(t, "parts") {
				pieces = append(pieces, coded{len(part), e.parse(part).pack()})
			}
			if got, err := agree(t, contexts, pieces); err != nil || !bytes.Equal(got, e.text) {
				t.Fatalf("wrong bytes, or %v", err)
			}
		})
	})
}

// mixed is several pieces of every kind of data, so that the filter comes and goes.
func mixed() []byte {
	const size = 100_000
	return slices.Concat(sample.Text(1, 3*size), sample.X86(1, 3*size), sample.Records(1, size), make([]byte, 3*size),
		sample.Random(1, size), sample.ARM64(1, 2*size), sample.Text(1, size), sample.Random(1, size))
}

func TestWholeBlocks(t *testing.T) {
	data := mixed()
	var e Encoder
	var d Decoder
	for level := range 10 {
		if testing.Short() && level%3 != 0 {
			continue
		}
		contexts := level == 0 || level == 9
		pieces := encode(&e, level, contexts, data[:70], data[70:5000], data[5000:])
		if got, err := decode(&d, contexts, pieces); err != nil || !bytes.Equal(got, data) {
			t.Errorf("level %d: wrong bytes, or %v", level, err)
		}
		if level == 2 || level == 6 {
			withAndWithoutAssembly(func() {
				if !reflect.DeepEqual(encode(&e, level, contexts, data[:70], data[70:5000], data[5000:]), pieces) {
					t.Errorf("level %d: the assembly and its twins write different payloads", level)
				}
			})
		}
		if level == 6 || level == 9 {
			if got, err := agree(t, contexts, pieces); err != nil || !bytes.Equal(got, data) {
				t.Errorf("level %d, by the reference: wrong bytes, or %v", level, err)
			}
		}
	}
}

// cramped makes its Encoder write literals in the third and seventh piece, and overshoots in the fifth.
type cramped struct {
	Encoder
	pieces int
}

func (c *cramped) Encode(out *bitio.Writer, h piece.History, limit int) {
	c.pieces++
	if c.pieces%4 == 3 {
		limit = 0
	}
	c.Encoder.Encode(out, h, limit)
	if c.pieces == 5 {
		out.Bytes(make([]byte, limit/8))
	}
}

func TestPiecesThatDoNotFit(t *testing.T) {
	// The fifth becomes a restart. Its filter would have turned its last byte into the zero that the sixth repeats.
	code, text := append(sample.X86(1, 6000), "\x90\x90\x90\x90\x90\x90\xE8\xFF\xFF\xFF\xFF"...), sample.Text(1, 3000)
	parts := [][]byte{text[:40], text, sample.Text(2, 5000), text, code, make([]byte, 90), text[:90], text[:90], code}
	forEachMethod(t, func(t *testing.T, contexts bool) {
		for _, level := range []int{2, 3, 5, 9} {
			pieces := encode(new(cramped), level, contexts, parts...)
			if got, err := agree(t, contexts, pieces); err != nil || !bytes.Equal(got, slices.Concat(parts...)) {
				t.Errorf("level %d: wrong bytes, or %v", level, err)
			}
			if p := pieces[2]; len(p.payload) <= p.size || len(p.payload) > p.size+8 {
				t.Errorf("level %d: %d literals take %d bytes", level, p.size, len(p.payload))
			}
			if first := pieces[4].payload[0]; first != 0 {
				t.Errorf("level %d: a restart opens with %#x", level, first)
			}
			for _, i := range []int{3, 7} {
				if p := pieces[i]; len(p.payload) > p.size/4 {
					t.Errorf("level %d: after literals, a repeat of %d bytes takes %d", level, p.size, len(p.payload))
				}
			}
		}
	})
}

func TestFiltersPay(t *testing.T) {
	for name, code := range map[string][]byte{"x86": sample.X86(1, piece.MaxSize),
		"ARM64": sample.ARM64(1, piece.MaxSize)} {
		// Pieces this short are never filtered.
		filtered := encode(new(Encoder), 6, false, code)
		plain := encode(new(Encoder), 6, false, slices.Collect(slices.Chunk(code, 1000))...)
		if 10*totalSize(filtered) > 8*totalSize(plain) {
			t.Errorf("%s: %d bytes with the filter, %d without", name, totalSize(filtered), totalSize(plain))
		}
	}
}

func TestBuiltInCodesAreComplete(t *testing.T) {
	for i, lengths := range builtInCodes {
		used := 0
		for _, length := range lengths {
			used += 1 << huffman.MaxLength >> length
		}
		if used != 1<<huffman.MaxLength {
			t.Errorf("code %d uses %d of the code space", i, used)
		}
	}
}

// An empty slot looks like an entry of no bytes at the block's start. Here that
// start recurs, at a place where the entry found is too long to use.
func TestAnEmptySlotIsNeverNamed(t *testing.T) {
	var e Encoder
	encode(&e, 5, false, []byte("abcd abcdefghijkl abcdefgh"))
	const at = 18
	e.lazy.seen = sighting{item: makeSlot(5, 5, 12), matched: 8}
	if best := e.lazy.scoreEntries(at); best != noScore && e.lazy.seen.item == 0 {
		t.Errorf("the empty slot is offered for %d bytes", best.length())
	}
}
