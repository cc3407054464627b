package classic

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/phrase/phrasetest"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

var (
	_ piece.Encoder = (*Encoder)(nil)
	_ piece.Decoder = (*Decoder)(nil)
)

func TestMain(m *testing.M) { phrasetest.Main(m) }

type failer interface{ Fatalf(string, ...any) }

// checkDecoders fails unless both decoders refuse b, or both give the same text,
// which it returns.
func checkDecoders(t failer, d *Decoder, b block) []byte {
	want := referenceDecode(b)
	got, err := b.decode(d, nil)
	if (err == nil) != (want != nil) || err == nil && !bytes.Equal(got, want) ||
		err != nil && !errors.Is(err, fault.ErrCorrupt) {
		t.Fatalf("%s, %d bits: the decoder says %v, and the reference gives %d bytes", codeNames[b.code], b.bits, err,
			len(want))
	}
	return want
}

func checkRoundTrip(t failer, d *Decoder, b block, text []byte) {
	start := 0
	for i, end := range b.ends {
		if len(b.payloads[i]) > piece.MaxPayload(end-start) {
			t.Fatalf("%d bytes became %d", end-start, len(b.payloads[i]))
		}
		start = end
	}
	if !bytes.Equal(checkDecoders(t, d, b), text) {
		t.Fatalf("%s, %d bits: the payloads do not decode to the text", codeNames[b.code], b.bits)
	}
}

// drawBlock draws all but the payloads. Most dictionaries are small enough to fill.
func drawBlock(t *rapid.T, size int) block {
	b := block{
		code: rapid.SampledFrom([]Code{Tree, Tiered, Flat, Fixed}).Draw(t, "code"),
		bits: rapid.IntRange(MinBits, MaxBits).Draw(t, "bits"),
	}
	sizes := rapid.SliceOfN(rapid.SampledFrom([]int{70, 3000, 1, 2, 300, 20000, piece.MaxSize}), 1, 4).Draw(t, "pieces")
	for end := 0; end < size; {
		end = min(end+sizes[len(b.ends)%len(sizes)], size)
		b.ends = append(b.ends, end)
	}
	return b
}

func TestRoundTrip(t *testing.T) {
	var e Encoder
	var d Decoder
	rapid.Check(t, func(t *rapid.T) {
		text := withSlack(phrasetest.DrawData(t, 9000))
		want, encoder := drawBlock(t, len(text)), encode
		if rapid.Bool().Draw(t, "flushed") {
			encoder = encodeFlushed
		}
		b := encoder(&e, want.code, want.bits, text, want.ends)
		checkRoundTrip(t, &d, b, text)
		if !slices.EqualFunc(b.payloads, encoder(new(Encoder), b.code, b.bits, text, b.ends).payloads, bytes.Equal) {
			t.Fatal("a reused Encoder differs from a new one")
		}
	})
}

// The tuned parse is exactly LZW's, however the table grows and the pieces fall.
func TestEncoderAgainstReference(t *testing.T) {
	text := withSlack(slices.Concat(sample.Text(1, 50000), make([]byte, 3000), sample.Fibonacci(9000)))
	for _, code := range []Code{Fixed, Flat, Tree} {
		for _, bits := range []int{9, 12, 18} {
			for _, pieceSize := range []int{7, 5000, len(text)} {
				ends := evenPieces(len(text), pieceSize)
				want := referenceEncode(block{code: code, bits: bits, ends: ends}, text)
				got := encodeFlushed(new(Encoder), code, bits, text, ends)
				if !slices.EqualFunc(got.payloads, want.payloads, bytes.Equal) {
					t.Errorf("%s, %d bits, pieces of %d: the payloads differ", codeNames[code], bits, pieceSize)
				}
			}
		}
	}
}

func TestDecoderAgainstReference(t *testing.T) {
	var d Decoder
	rapid.Check(t, func(t *rapid.T) {
		text := withSlack(phrasetest.DrawData(t, 1500))
		b := drawBlock(t, len(text))
		switch rapid.IntRange(0, 2).Draw(t, "writer") {
		case 0:
			b = encode(new(Encoder), b.code, b.bits, text, b.ends)
		case 1:
			b.version1, b.ends = true, []int{len(text)}
			fallthrough
		default:
			b = referenceEncode(b, text)
		}
		if !bytes.Equal(checkDecoders(t, &d, b), text) {
			t.Fatal("the payloads do not decode to the text")
		}
		for range 10 {
			i := rapid.IntRange(0, len(b.payloads)-1).Draw(t, "piece")
			sound := b.payloads[i]
			b.payloads[i] = phrasetest.DrawDamage(t, sound)
			checkDecoders(t, &d, b)
			b.payloads[i] = sound
		}
	})
}

// A long text has several sections, and a dictionary large enough for every band.
func TestSectionsAndBands(t *testing.T) {
	text := withSlack(slices.Concat(sample.Text(1, 150_000), make([]byte, 1000), sample.Random(1, 1000)))
	for _, bits := range []int{13, 16} {
		whole := []int{len(text)}
		checkRoundTrip(t, new(Decoder), encode(new(Encoder), Tiered, bits, text, whole), text)
		old := referenceEncode(block{code: Tiered, bits: bits, ends: whole, version1: true}, text)
		checkRoundTrip(t, new(Decoder), old, text)
	}
}

// With 9 bits the dictionary lasts for 257 phrases. Both sides must agree on
// whether a plain piece resets it, right up to that edge.
func TestPlainPiecesNearAReset(t *testing.T) {
	for size := 190; size < 270; size++ {
		text := withSlack(slices.Concat([]byte("abcdefghijklmnopqrstuvwxyz"), sample.Random(1, size),
			[]byte("abcdefghijkl")))
		b := encode(new(Encoder), Fixed, 9, text, []int{26, 26 + size, len(text)})
		if !bytes.HasSuffix(b.payloads[1], text[26:][:size]) {
			t.Fatalf("%d random bytes were not written plain", size)
		}
		checkRoundTrip(t, new(Decoder), b, text)
	}
}

func TestDictionaryOutlivesAPlainPiece(t *testing.T) {
	words := sample.Text(1, 20000)
	for _, size := range []int{2000, 30000} {
		for code := Fixed; code <= Tiered; code++ {
			noise := sample.Random(1, size)
			text := withSlack(slices.Concat(words, noise, words, noise[:100]))
			b := encode(new(Encoder), code, 18, text, []int{20000, 20000 + size, 40000 + size, len(text)})
			checkRoundTrip(t, new(Decoder), b, text)
			first, plain, again := len(b.payloads[0]), len(b.payloads[1]), len(b.payloads[2])
			if plain > size+2 || again >= first {
				t.Errorf("%s: the text took %d bytes and then %d, and %d of noise took %d", codeNames[code], first,
					again, size, plain)
			}
		}
	}
}

func TestShortPiecesAreCheap(t *testing.T) {
	text := withSlack(sample.Text(1, 200_000))
	lines := evenPieces(len(text), 70)
	for code := Fixed; code <= Tiered; code++ {
		var e Encoder
		whole, flushed := encode(&e, code, 18, text, fullPieces(len(text))), encodeFlushed(&e, code, 18, text, lines)
		// A piece pays for its count, its padding and a phrase cut in two.
		if extra := float64(flushed.size()-whole.size()) / float64(len(lines)); extra > 3 {
			t.Errorf("%s: each piece costs %.2f bytes", codeNames[code], extra)
		}
		payload, end := make([]byte, 0, 1000), 70
		e.Encode(payload, text, 0, end)
		if allocations := testing.AllocsPerRun(100, func() {
			e.Encode(payload, text, end, end+70)
			end += 70
		}); allocations > 0 {
			t.Errorf("%s: %v allocations for each piece", codeNames[code], allocations)
		}
	}
}

// In a large dictionary, the first lines in another script are all plain.
func TestPlainPiecesTeachTheDictionary(t *testing.T) {
	const known, lines = 200_000, 1000
	text := withSlack(append(sample.Text(1, known), sample.Random(1, 70*lines)...))
	for i := range 70 * lines {
		text[known+i] = text[known+i%1400] | 0xC0
	}
	ends := []int{known}
	for range lines {
		ends = append(ends, ends[len(ends)-1]+70)
	}
	b := encodeFlushed(new(Encoder), Tree, 18, text, ends)
	checkRoundTrip(t, new(Decoder), b, text)
	if first, last := b.payloads[1], b.payloads[lines]; !bytes.HasSuffix(first, text[known:][:70]) || len(last) > 35 {
		t.Errorf("the first line took %d bytes, and the last %d", len(first), len(last))
	}
}

// The tiered code's reuse of codewords must not cost more than it saves.
func TestTieredCodeAdapts(t *testing.T) {
	text := sample.Text(1, 200_000)
	for i := range text[100_000:] {
		text[100_000+i] |= 0x80
	}
	for _, pieceSize := range []int{70, 5000, len(text)} {
		ends := evenPieces(len(text), pieceSize)
		got := encode(new(Encoder), Tiered, 18, withSlack(text), ends).size()
		fresh := referenceEncode(block{code: Tiered, bits: 18, ends: ends}, text).size()
		flat := encode(new(Encoder), Flat, 18, withSlack(text), ends).size()
		if got > fresh*101/100 || got >= flat {
			t.Errorf("pieces of %d: %d bytes, against %d with a table in each section and %d in the flat code",
				pieceSize, got, fresh, flat)
		}
	}
}

func TestAutoPicksTheSmallestCode(t *testing.T) {
	picked := map[Code]bool{}
	for _, text := range [][]byte{
		sample.Random(1, 60), sample.Text(1, 600), []byte("\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80"),
		make([]byte, 5000),
		slices.Concat(sample.Random(1, piece.MaxSize), sample.Text(1, 50_000)),
	} {
		var e Encoder
		text, ends := withSlack(text), fullPieces(len(text))
		auto := encode(&e, Auto, 16, text, ends)
		checkRoundTrip(t, new(Decoder), auto, text)
		picked[auto.code] = true
		for code := Fixed; code <= Tiered; code++ {
			if size := encode(&e, code, 16, text, ends).size(); size < auto.size() {
				t.Errorf("%s takes %d bytes, but %s was picked and takes %d", codeNames[code], size,
					codeNames[auto.code], auto.size())
			}
		}
	}
	if len(picked) != 3 {
		t.Errorf("the texts should favour three codes, not %v", picked)
	}
}

func TestOnlyNoiseIsPassedOver(t *testing.T) {
	incompressible := new(Encoder).sieve.Passes
	noise := sample.Random(1, piece.MaxSize)
	ramp := make([]byte, len(noise))
	for i := range ramp {
		ramp[i] = byte(i) + noise[i]%2
	}
	if !incompressible(noise) {
		t.Error("noise was not noticed")
	}
	for name, data := range map[string][]byte{
		"text": sample.Text(1, len(noise)), "ramp": ramp,
		"short cycle": sample.Repeat(noise[:5000], len(noise)), "long cycle": sample.Repeat(noise[:40_001], len(noise)),
		"noise, then text": slices.Concat(noise[:220_000], sample.Text(1, 50_000)),
	} {
		if incompressible(data) {
			t.Errorf("%s was taken for noise", name)
		}
	}
}

// Input made to crowd the table must not make the search endless, or go wrong.
func TestFullTableLosesOnlyEntries(t *testing.T) {
	var e Encoder
	text := withSlack(sample.Text(1, 600))
	e.Configure(Tree, 16)
	b := block{code: Tree, bits: 16, ends: []int{1, 300, 600}, payloads: [][]byte{e.Encode(nil, text, 0, 1)}}
	for i := range e.dictionary.slots {
		e.dictionary.slots[i] = slot{index: 1 << 20, parent: 1 << 20}
		e.dictionary.taken.add(uint(i))
	}
	b.payloads = append(b.payloads, e.Encode(nil, text, 1, 300), e.Encode(nil, text, 300, 600))
	checkRoundTrip(t, new(Decoder), b, text)
}

// Slots are never cleared, so those of an earlier block must not come back to life.
func TestOldSlotsStayFree(t *testing.T) {
	var e Encoder
	text := withSlack(sample.Text(1, 3000))
	want := encode(new(Encoder), Tree, MaxBits, text, []int{2000}).payloads[0]
	for i := range 15 {
		start := 1000 * min(i%7, 1)
		got := encode(&e, Tree, MaxBits, text[start:], []int{2000}).payloads[0]
		if start == 0 && !bytes.Equal(got, want) {
			t.Fatalf("block %d differs from a new Encoder's", i)
		}
	}
}

// Tables are not allocated again for each block.
func TestReuseDoesNotAllocate(t *testing.T) {
	var e Encoder
	var d Decoder
	text, buffer := withSlack(sample.Text(1, 20000)), piece.Resize(nil, 20000)
	for code := Fixed; code <= Tiered; code++ {
		b := encode(&e, code, 12, text, []int{len(text)})
		if allocations := testing.AllocsPerRun(3, func() {
			b.payloads[0] = e.Encode(b.payloads[0][:0], text, 0, len(text))
			if _, err := b.decode(&d, buffer); err != nil {
				t.Fatal(err)
			}
		}); allocations > 0 {
			t.Errorf("%s: %v allocations for each block", codeNames[code], allocations)
		}
	}
}

func TestMemoryBounds(t *testing.T) {
	for _, c := range []struct{ size, bits int }{{1000, 24}, {100_000, 9}, {1 << 20, 12}, {1 << 20, 18}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			text := withSlack(sample.Random(1, c.size))
			for i := range text {
				text[i] %= 64 // The phrases are short, and yet not noise.
			}
			var e Encoder
			var d Decoder
			_, err := encodeFlushed(&e, Tiered, c.bits, text, evenPieces(c.size, c.size/7)).decode(&d, nil)
			if err != nil {
				t.Fatal(err)
			}
			held := slotSize*cap(e.dictionary.slots) + 8*cap(e.dictionary.taken) +
				4*(cap(e.dictionary.starts)+cap(e.dictionary.indices)) + 9*cap(e.packer.tiered.tails)
			if most := EncoderMemory(c.size, c.bits); int64(held) > most {
				t.Errorf("the encoder holds %d bytes, above its bound of %d", held, most)
			}
			if held, most := 4*cap(d.expander.starts), DecoderMemory(c.size); int64(held) > most {
				t.Errorf("the decoder holds %d bytes, above its bound of %d", held, most)
			}
		})
	}
}
