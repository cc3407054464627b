package prefix

import (
	"bytes"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/huffman"
	"github.com/plzw/plzw/lzw/internal/piece"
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
		if level == 6 || level == 9 {
			if got, err := agree(t, contexts, pieces); err != nil || !bytes.Equal(got, data) {
				t.Errorf("level %d, by the reference: wrong bytes, or %v", level, err)
			}
		}
	}
}

func TestAPieceThatWouldGrowRestartsTheDictionary(t *testing.T) {
	forEachMethod(t, func(t *testing.T, contexts bool) {
		// After short pieces of digits, noise meets a code that does not suit it.
		var digits [][]byte
		for chunk := range slices.Chunk(sample.Letters(1, "0123456789", 2400), 60) {
			digits = append(digits, slices.Concat(chunk, make([]byte, 300)))
		}
		parts := slices.Concat([][]byte{sample.X86(1, 20_000)}, digits,
			[][]byte{sample.Random(2, 120), sample.Text(1, 5000)})
		pieces := encode(new(Encoder), 6, contexts, parts...)
		if p := pieces[1+len(digits)]; len(p.payload) != 1+p.size || p.payload[0] != 0 {
			t.Fatalf("%d bytes of noise have a payload of %d that starts with %#x", p.size, len(p.payload),
				p.payload[0])
		}
		if got, err := agree(t, contexts, pieces); err != nil || !bytes.Equal(got, slices.Concat(parts...)) {
			t.Errorf("wrong bytes, or %v", err)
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
	if best, item := e.lazy.scoreLists(at, 0, makeSlot(5, 5, 12), 0); best != noScore && item == 0 {
		t.Errorf("the empty slot is offered for %d bytes", best.length())
	}
}
