package classic

import (
	"errors"
	"fmt"
	"testing"

	"github.com/plzw/plzw/lzw/internal/basics/phrase"
	"github.com/plzw/plzw/lzw/internal/basics/phrase/phrasetest"
	"github.com/plzw/plzw/phasein"
)

// forgery is a payload that breaks one rule, or a twin that keeps them all.
type forgery struct {
	name        string
	code        Code
	size, count int
	write       func(w *phrasetest.Writer) // all after the count, and after a tiered section's first bit
	want        error
}

func fixedIndices(indices ...int) func(*phrasetest.Writer) {
	return func(w *phrasetest.Writer) {
		for i, index := range indices {
			w.Flat(index, 256<<min(i, 1))
		}
	}
}

func then(first func(*phrasetest.Writer), value, size int) func(*phrasetest.Writer) {
	return func(w *phrasetest.Writer) { first(w); w.Flat(value, size) }
}

// table writes codeword lengths, and then enough bits for any one literal.
func table(lengths ...int) func(*phrasetest.Writer) {
	return func(w *phrasetest.Writer) { w.Table(lengths); w.Flat(1<<5, 1<<6) }
}

func batch(symbols ...phrasetest.Symbol) func(*phrasetest.Writer) {
	return func(w *phrasetest.Writer) { w.Batch(symbols) }
}

var literalA = phrasetest.Literal('a')

var forgeries = []forgery{
	{"sound", Fixed, 3, 2, fixedIndices('a', 256), nil},
	{"an index of N", Fixed, 3, 2, fixedIndices('a', 257), phrase.ErrIndex},
	{"a byte too few", Fixed, 4, 2, fixedIndices('a', 256), phrase.ErrTooShort},
	{"an entry past the end", Fixed, 2, 2, fixedIndices('a', 256), phrase.ErrTooLong},
	{"a literal past the end", Fixed, 3, 3, fixedIndices('a', 256, 'a'), phrase.ErrTooLong},
	{"an index is missing", Fixed, 4, 3, fixedIndices('a', 256), phrase.ErrCut},
	{"a 1 in the padding", Fixed, 3, 2, then(fixedIndices('a', 256), 1, 1<<4), phrase.ErrLeftOver},
	{"a spare byte", Fixed, 1, 1, then(fixedIndices('a'), 0, 1<<8), phrase.ErrLeftOver},

	{"sound table", Tiered, 1, 1, table(1, 1), nil},
	{"23 tiers", Tiered, 1, 1, table(append([]int{1, 1}, make([]int, 21)...)...), nil},
	{"24 tiers", Tiered, 1, 1, table(append([]int{1, 1}, make([]int, 22)...)...), phrase.ErrTooManyTiers},
	{"no codeword", Tiered, 1, 1, table(0, 0), phrase.ErrIncomplete},
	{"one codeword", Tiered, 1, 1, table(1), phrase.ErrIncomplete},
	{"too few codewords", Tiered, 1, 1, table(1, 2, 3, 4, 5, 6, 7, 8, 9, 10), phrase.ErrIncomplete},
	{"longest codewords", Tiered, 1, 1, table(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10), nil},
	{"too many codewords", Tiered, 1, 1, table(1, 1, 10), phrase.ErrIncomplete},
	{"the only band of one entry", Tiered, 3, 2, batch(literalA, phrasetest.Symbol{Tier: 8, Size: 1}), nil},
	{"an empty band", Tiered, 3, 2, batch(literalA, phrasetest.Symbol{Tier: 9, Size: 1}), phrase.ErrIndex},
	{"an empty last band", Tiered, 3, 2, batch(literalA, phrasetest.Symbol{Tier: 22, Size: 1}), phrase.ErrIndex},
	{"an empty dictionary", Tiered, 2, 1, batch(phrasetest.Symbol{Tier: 8, Size: 1}), phrase.ErrIndex},
}

func (f forgery) block(version1 bool) block {
	var w phrasetest.Writer
	if version1 {
		w.Flat(f.count-1, 1<<24)
	} else {
		w.Flat(f.count, f.size+1)
	}
	if !version1 && f.code == Tiered {
		w.Flat(1, 2)
	}
	f.write(&w)
	return block{f.code, 12, version1, []int{f.size}, [][]byte{w.Bytes()}}
}

func checkVerdict(t *testing.T, b block, want error) {
	t.Helper()
	checkDecoders(t, new(Decoder), b)
	if _, err := b.decode(new(Decoder), nil); !errors.Is(err, want) {
		t.Errorf("%x gives %v, want %v", b.payloads, err, want)
	}
}

func TestForgedPayloads(t *testing.T) {
	for _, f := range forgeries {
		for i, version1 := range []bool{true, false} {
			t.Run(fmt.Sprintf("%s/version %d", f.name, i+1),
				func(t *testing.T) { checkVerdict(t, f.block(version1), f.want) })
		}
	}
}

func TestForgedCountsOfVersion1(t *testing.T) {
	checkVerdict(t, forgery{"", Fixed, 1, 2, fixedIndices(), nil}.block(true), phrase.ErrTooLong)
	checkVerdict(t, forgery{"", Tiered, 1000, 1000, table(1), nil}.block(true), phrase.ErrCut)
}

// Reading zeros past the payload's end would go unnoticed on a text of zeros.
func TestEveryCutIsRefused(t *testing.T) {
	for code := Fixed; code <= Tiered; code++ {
		for _, version1 := range []bool{true, false} {
			for _, text := range []string{"\x00", "\x00\x00\x00\x01\x00", "abracadabra, abracadabra"} {
				b := referenceEncode(block{code: code, bits: 9, version1: version1, ends: []int{len(text)}},
					[]byte(text))
				for len(b.payloads[0]) > 0 {
					b.payloads[0] = b.payloads[0][:len(b.payloads[0])-1]
					if len(text) == 1 {
						checkVerdict(t, b, phrase.ErrCut) // Longer texts may break another rule first.
					} else if checkDecoders(t, new(Decoder), b) != nil {
						t.Errorf("%s: %q is still decoded from %x", codeNames[code], text, b.payloads[0])
					}
				}
			}
		}
	}
}

func TestForgedPlainPieces(t *testing.T) {
	// The count of a piece of 3 bytes has 2 bits.
	for payload, want := range map[string]error{
		"\x00abc": nil, "\x20abc": phrase.ErrLeftOver, "\x01abc": phrase.ErrLeftOver, "\x00\x00abc": phrase.ErrLeftOver,
		"\x00ab": phrase.ErrCut, "\x00a": phrase.ErrCut, "": phrase.ErrCut,
	} {
		checkVerdict(t, block{Tree, 12, false, []int{3}, [][]byte{[]byte(payload)}}, want)
	}
}

func TestAPlainPieceIsAPhraseForEachByte(t *testing.T) {
	var w phrasetest.Writer
	w.Flat(2, 5)
	w.Put(phasein.TreeCode, 257, 259)
	w.Put(phasein.TreeCode, 258, 260)
	b := block{Tree, 12, false, []int{3, 7}, [][]byte{[]byte("\x00abc"), w.Bytes()}}
	if got := checkDecoders(t, new(Decoder), b); string(got) != "abcbccb" {
		t.Errorf("got %q", got)
	}
}
