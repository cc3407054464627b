package v1

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/phrase"
	"github.com/plzw/plzw/lzw/internal/basics/phrase/phrasetest"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

func TestMain(m *testing.M) { phrasetest.Main(m) }

type failer interface{ Fatalf(string, ...any) }

// decode fails unless d and the reference both refuse the payload, or both give
// the same text.
func decode(t failer, d *Decoder, payload []byte, size int, contexts bool) ([]byte, error) {
	want, got := referenceDecode(payload, size, contexts), piece.Resize(nil, size)
	err := d.Decode(got, payload, contexts)
	if (err == nil) != (want != nil) || err == nil && !bytes.Equal(got, want) ||
		err != nil && !errors.Is(err, fault.ErrCorrupt) {
		t.Fatalf("the decoder says %v, and the reference gives %d bytes", err, len(want))
	}
	return want, err
}

func TestDecoderAgainstReference(t *testing.T) {
	var d Decoder
	rapid.Check(t, func(t *rapid.T) {
		text, contexts := phrasetest.DrawData(t, 1500), rapid.Bool().Draw(t, "contexts")
		payload := referenceEncode(text, contexts)
		if got, err := decode(t, &d, payload, len(text), contexts); !bytes.Equal(got, text) {
			t.Fatalf("the payload does not decode to the text: %v", err)
		}
		for range 20 {
			_, _ = decode(t, &d, phrasetest.DrawDamage(t, payload), len(text), contexts) // Either verdict will do.
		}
	})
}

// Lists this long have every band, and the phrases stretch several sections.
func TestEveryBand(t *testing.T) {
	const count = 20000
	phrases, size := []symbols{literal('a')}, 1
	for i := 1; i <= count; i++ {
		phrases, size = append(phrases, literal(byte(i)), entry(2*i-1, 2*i, 1)), size+3
	}
	for age := count - 1; ; age /= 2 {
		phrases, size = append(phrases, proven(count-1-age, count)), size+2
		if age == 0 {
			break
		}
	}
	if _, err := decode(t, new(Decoder), referencePack(phrases...), size, false); err != nil {
		t.Error(err)
	}
}

// Each zero is its successor's context, so all join one proven list, up to 256.
func TestLiteralsJoinOnlyShortProvenLists(t *testing.T) {
	for zeros := 250; zeros < 260; zeros++ {
		phrases := append(slices.Repeat([]symbols{literal(0)}, zeros), literal('x'), literal(0))
		listed := min(zeros+1, 256)
		payload := referencePack(append(phrases, proven(listed-1, listed))...)
		text, err := decode(t, new(Decoder), payload, zeros+3, true)
		if err != nil || (text[zeros+2] == 'x') != (zeros < 256) {
			t.Errorf("after %d zeros: %q, %v", zeros, text, err)
		}
	}
}

// withTables packs three zeros as a literal and an entry, with more tiers described
// than it needs.
func withTables(lengthTiers, phraseTiers int) []byte {
	var w phrasetest.Writer
	w.Flat(1, 1<<24)
	w.Flat(1, 3)
	for i, batch := range []symbols{{lengthSymbol(1)}, {literal(0)[0], entry(0, 1, 1)[0]}} {
		lengths := phrasetest.Fit(batch)
		w.Table(append(lengths, make([]int, []int{lengthTiers, phraseTiers}[i]-len(lengths))...))
		w.Symbols(lengths, batch)
	}
	return w.Bytes()
}

// withCode opens a section of one phrase with a table of these codeword lengths.
func withCode(lengthCount int, lengths ...int) []byte {
	var w phrasetest.Writer
	w.Flat(0, 1<<24)
	w.Flat(lengthCount, 2)
	w.Table(lengths)
	w.Flat(1<<5, 1<<6)
	return w.Bytes()
}

func TestForgedPayloads(t *testing.T) {
	// A zero leaves the context as it was, so both methods read these alike.
	a, zero, again := literal('a'), literal(0), entry(0, 1, 1)
	spareLength := append(slices.Repeat([]symbols{zero}, 8191), append(literal(0), lengthSymbol(1)),
		entry(0, 8192, 1)[:1])
	sound, oneRun := referencePack(a), referencePack(run(3))
	padded := append(slices.Clone(sound[:len(sound)-1]), sound[len(sound)-1]|1)
	emptyBand := func(tier int) symbols { return symbols{{Tier: tier, Size: 1}, lengthSymbol(1)}[:2-tier%2] }
	for _, c := range []struct {
		name    string
		payload []byte
		size    int
		want    error
	}{
		{"sound", sound, 1, nil},
		{"a 1 in the padding", padded, 1, phrase.ErrLeftOver},
		{"a spare byte", slices.Concat(sound, []byte{0}), 1, phrase.ErrLeftOver},
		{"a byte too few", sound, 2, phrase.ErrTooShort},
		{"more phrases than bytes", referencePack(a, a), 1, phrase.ErrTooLong},
		{"more phrases than bits", slices.Concat([]byte{0, 1}, sound[2:]), 1000, phrase.ErrCut},

		{"one full section", referencePack(slices.Repeat([]symbols{a}, 8192)...), 8192, nil},

		{"a sound entry", referencePack(zero, again), 3, nil},
		{"an entry past the end", referencePack(zero, again), 2, phrase.ErrTooLong},
		{"a literal past the end", referencePack(zero, again, a), 3, phrase.ErrTooLong},
		{"the longest length", referencePack(zero, entry(0, 1, 1<<24)), 3, phrase.ErrTooLong},
		{"an empty entry list", referencePack(emptyBand(8)), 2, phrase.ErrIndex},
		{"an empty proven list", referencePack(emptyBand(9)), 2, phrase.ErrIndex},
		{"an empty band", referencePack(zero, emptyBand(10)), 3, phrase.ErrIndex},
		{"an empty last band", referencePack(zero, emptyBand(36)), 3, phrase.ErrIndex},

		{"an entry without a length", referencePack(zero, again[:1]), 3, errLengthCount},
		{"a run without a length", append(referencePack(run(1)[:1]), 'a'), 1, errLengthCount},
		{"a length too many", referencePack(append(literal('a'), lengthSymbol(1))), 1, errLengthCount},
		{"a length left for the next section", referencePack(spareLength...), 8194, errLengthCount},

		{"a sound run", slices.Concat(oneRun, []byte("abc")), 3, nil},
		{"a run past the end", slices.Concat(oneRun, []byte("abc")), 2, phrase.ErrTooLong},
		{"a run that overlaps the bits", slices.Concat(oneRun, []byte("ab")), 3, phrase.ErrCut},
		{"a gap before the run", slices.Concat(oneRun, []byte("\x00abc")), 3, phrase.ErrLeftOver},
		{"a run longer than the payload", referencePack(run(100)), 100, phrase.ErrCut},

		{"the most tiers", withTables(29, 39), 3, nil},
		{"a length tier too many", withTables(30, 39), 3, phrase.ErrTooManyTiers},
		{"a phrase tier too many", withTables(29, 40), 3, phrase.ErrTooManyTiers},
		{"a sound code", withCode(0, 1, 1), 1, nil},
		{"one codeword", withCode(0, 1), 1, phrase.ErrIncomplete},
		{"too many codewords", withCode(0, 1, 1, 10), 1, phrase.ErrIncomplete},
		{"too few codewords for the lengths", withCode(1, 1, 2), 1, phrase.ErrIncomplete},
	} {
		for _, contexts := range []bool{false, true} {
			if _, err := decode(t, new(Decoder), c.payload, c.size, contexts); !errors.Is(err, c.want) {
				t.Errorf("%s, contexts %t: got %v, want %v", c.name, contexts, err, c.want)
			}
		}
	}
}

func TestEveryCutIsRefused(t *testing.T) {
	for _, text := range []string{"\x00", "\x00\x00\x00\x01\x00", "abracadabra, abracadabra, abracadabra"} {
		payload := referenceEncode([]byte(text), false)
		for size := range payload {
			// Longer texts may break another rule first.
			_, err := decode(t, new(Decoder), payload[:size], len(text), false)
			if err == nil || len(text) == 1 && !errors.Is(err, phrase.ErrCut) {
				t.Errorf("%q, cut to %d bytes of %d: %v", text, size, len(payload), err)
			}
		}
	}
}

// Each block fills another context's lists, which must not all be kept.
func TestMemoryIsBounded(t *testing.T) {
	const size = 20000
	var d Decoder
	for b := range 40 {
		err := d.Decode(piece.Resize(nil, size), referencePack(slices.Repeat([]symbols{literal(byte(b))}, size)...),
			true)
		if err != nil {
			t.Fatal(err)
		}
	}
	var held int64
	for _, lists := range d.lists {
		held += 8 * int64(cap(lists[entryList])+cap(lists[provenList]))
	}
	if held > Memory(size) {
		t.Errorf("the lists hold %d bytes, above the bound of %d", held, Memory(size))
	}
}

func TestSpecificationHasTheExample(t *testing.T) {
	doc, err := os.ReadFile("../../../../docs/format/v1.md")
	if err != nil {
		t.Fatal(err)
	}
	const text = "abracadabra_cadabra_abra!"
	for _, want := range []string{text, fmt.Sprintf("% X", referenceEncode([]byte(text), false))} {
		if !strings.Contains(string(doc), want) {
			t.Errorf("the page should have %s", want)
		}
	}
}

func fuzzMethod(f *testing.F, contexts bool) {
	for _, text := range [][]byte{sample.Text(1, 700), sample.Fibonacci(3000),
		append(make([]byte, 500), sample.Random(1, 300)...)} {
		f.Add(referenceEncode(text, contexts), uint16(len(text)-1))
	}
	var d Decoder
	f.Fuzz(func(t *testing.T, payload []byte, size uint16) {
		_, _ = decode(t, &d, payload, int(size)+1, contexts) // Either verdict will do.
	})
}

func FuzzPrefix(f *testing.F)  { fuzzMethod(f, false) }
func FuzzContext(f *testing.F) { fuzzMethod(f, true) }
