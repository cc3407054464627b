package prefix

import (
	"errors"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

// literalsOnly is a payload of so many literals, whose sequence has the given bits.
func literalsOnly(count int, sequence string) coded {
	return coded{count, packBits("1"+spellGolomb(0, 2)+spellGolomb(count, 3)+strings.ReplaceAll(sequence, " ", ""), "")}
}

// youngestEntries returns the symbols of steps that each take the youngest entry,
// from a list that starts with count. Its band holds no other, so a tail has no bits.
func youngestEntries(count, steps int) (symbols []int) {
	for i := range steps {
		symbols = append(symbols, 3+bits.Len(uint(count+i))-1)
	}
	return symbols
}

// TestForgedPayloadsAreRefused breaks each "must" of docs/format/prefix.md, in a
// payload that differs in little else from one that is accepted.
func TestForgedPayloadsAreRefused(t *testing.T) {
	// Six literals, and the oldest of them extended by a byte: its tail is 2 of 3.
	valid := draft{sequences: [sequenceCount][]int{{3*64 + 3}, {0, 0, 0, 0, 0, 0}, {3}, {1}, nil}, heads: "1", odd: "1"}
	with := func(size int, change func(*draft)) coded {
		d := valid
		change(&d)
		return coded{size, d.pack()}
	}
	keep := func(*draft) {}
	resume := func(source, run, length int) func(*draft) {
		return func(d *draft) {
			*d = draft{sequences: [sequenceCount][]int{{64*run + source}, make([]int, run), nil, nil, {length - 1}}}
		}
	}
	// In a new code, symbols 0 and 1 get one bit each: 10 less than the built-in code's.
	const tenLess, nineLess = "0000000000000000000 1", "00000000000000000 1"
	const twoSymbols = "01 0 1 11" + tenLess + tenLess
	laned := func(first, second int) coded {
		sizes := spell(first, 9) + spell(second, 9) + strings.Repeat(spell(32, 9), 5)
		return literalsOnly(256, twoSymbols+"1"+sizes+strings.Repeat("0", 256))
	}
	// forged has the symbols, so many zeros as literals, and the three kinds of number.
	forged := func(size int, symbols []int, literals int, runs, extensions, resumes []int) coded {
		d := draft{sequences: [sequenceCount][]int{symbols, make([]int, literals), runs, extensions, resumes}}
		return coded{size, d.pack()}
	}
	// These steps fill more than a batch, and each takes a number.
	const many = 2*batchSize + 1
	manyRuns := slices.Repeat([]int{3 * 64}, many)
	manyResumed := slices.Repeat([]int{64}, many)
	manyEntries := append([]int{64 + 3}, youngestEntries(2, many-1)...)
	accepted := map[string]coded{
		"an entry": with(8, keep), "a resumed phrase": with(302, resume(1, 2, 300)),
		"a restart":  {2, []byte{0, 'a', 'b'}},
		"a new code": literalsOnly(2, twoSymbols+"01"), "plain literals": literalsOnly(1, "000 00000 01100001"),
		"lanes":                      laned(32, 32),
		"batches of runs":            forged(4*many, manyRuns, 3*many, make([]int, many), nil, make([]int, many)),
		"batches of resumed phrases": forged(2*many, manyResumed, many, nil, nil, make([]int, many)),
		"batches of entries":         forged(1+many, manyEntries, 1, nil, make([]int, many), nil),
		"a proven phrase":            forged(3, []int{64 + 3, 28}, 1, nil, []int{0}, nil),
	}
	refused := map[string]coded{
		"a restart with padding":     {2, []byte{1, 'a', 'b'}},
		"a restart that is short":    {3, []byte{0, 'a', 'b'}},
		"a restart that is long":     {1, []byte{0, 'a', 'b'}},
		"more literals than bytes":   with(6, keep),
		"phrases that are too long":  with(7, keep),
		"phrases that are too short": with(9, keep),
		"a count of 20 zeros":        {8, packBits("1"+strings.Repeat("0", 60), "")},
		"a run past the literals":    with(8, func(d *draft) { d.sequences[runSequence] = []int{4} }),
		"no run to take":             with(8, func(d *draft) { d.sequences[runSequence], d.heads = nil, "1" }),
		"no extension to take":       with(7, func(d *draft) { d.sequences[extensionSequence] = nil }),
		"no resumed length to take": with(3, func(d *draft) {
			resume(1, 2, 1)(d)
			d.sequences[resumeSequence] = nil
		}),
		"a run left over": with(5, func(d *draft) {
			resume(1, 2, 3)(d)
			d.sequences[runSequence] = []int{0}
		}),
		"a number above 2^18": with(8, func(d *draft) { d.sequences[extensionSequence] = []int{1<<18 + 1} }),
		"an empty band": with(8, func(d *draft) {
			d.sequences[symbolSequence], d.heads, d.odd = []int{3*64 + 6}, "", ""
		}),
		"an empty list": with(8, func(d *draft) {
			d.sequences[symbolSequence], d.sequences[extensionSequence] = []int{3*64 + 28}, nil
		}),
		"a tier past the last": with(8, func(d *draft) {
			d.sequences[symbolSequence], d.sequences[extensionSequence] = []int{3*64 + 63}, nil
		}),
		"a source before the block":   with(5, resume(2, 2, 3)),
		"no odd bit to take":          with(8, func(d *draft) { d.odd = "" }),
		"an odd bit left over":        with(8, func(d *draft) { d.heads = "0" }),
		"padding that is not zero":    with(8, func(d *draft) { d.heads = "11" }),
		"a byte of padding":           with(8, func(d *draft) { d.heads = "100000000" }),
		"a cut":                       {8, valid.pack()[:5]},
		"plain literals with padding": literalsOnly(1, "000 00001 01100001"),
		"a length of 12":              literalsOnly(2, "01 0 1 0100 001"+tenLess+tenLess+"01"),
		"a length of 0":               literalsOnly(2, "01 0 1 10 000000000000000000000"),
		"a code that is overfull":     literalsOnly(2, "01 0 1 0100"+tenLess+nineLess+tenLess+"01"),
		"a code that is not full":     literalsOnly(2, "01 0 1 10"+tenLess+spellGolomb(254, 0)+"10"+tenLess+"01"),
		"a lane of the wrong size":    laned(31, 33),

		"batches with no runs":            forged(4*many, manyRuns, 3*many, nil, nil, make([]int, many)),
		"batches with no resumed lengths": forged(2*many, manyResumed, many, nil, nil, nil),
		"batches with no extensions":      forged(1+many, manyEntries, 1, nil, nil, nil),
		"a band of 32":                    forged(3, []int{64 + 3, 28 + 32}, 1, nil, []int{0}, nil),
		"a run far past the literals":     forged(1004, []int{3 * 64}, 6, []int{1000}, nil, []int{0}),
		"a run far past the piece":        forged(1000, []int{64, 3 * 64}, 901, []int{897}, nil, []int{990, 0}),
		"a phrase far past the piece":     forged(8, []int{64}, 1, nil, nil, []int{1000}),
		"a run after a phrase too long":   forged(1000, []int{64, 3 * 64}, 901, []int{897}, nil, []int{999, 0}),
		"a last literal past the piece":   forged(8, []int{64}, 2, nil, nil, []int{6}),
		"exactly a byte of padding":       literalsOnly(1, "000 00000 01100001 00000000"),
	}
	forEachMethod(t, func(t *testing.T, contexts bool) {
		for name, piece := range accepted {
			if _, err := agree(t, contexts, []coded{piece}); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
		for name, piece := range refused {
			t.Run(name, func(t *testing.T) {
				_, _ = agree(t, contexts, []coded{piece}) // The verdict is checked below.
				if _, err := decode(new(Decoder), contexts, []coded{piece}); !errors.Is(err, fault.ErrCorrupt) {
					t.Errorf("got %v", err)
				}
			})
		}
	})
}

// TestForgedCountsAreRefusedEarly checks the limits that keep a payload from
// claiming memory, or overflowing a sum, before its steps are looked at.
func TestForgedCountsAreRefusedEarly(t *testing.T) {
	step := func(extension int) []byte {
		d := draft{sequences: [sequenceCount][]int{{64 + 3}, {0}, nil, {extension}, nil}}
		return d.pack()
	}
	for name, c := range map[string]struct {
		coded
		ok bool
	}{
		"as many items as bytes": {coded{2, step(0)}, true},
		"more items than bytes":  {coded{1, step(0)}, false},
		"a number of 2^18":       {coded{2, step(1 << 18)}, true},
		"a number above 2^18":    {coded{2, step(1<<18 + 1)}, false},
		// Fifteen steps of one symbol, and 15 odd bits.
		"more odd bits than bits": {coded{15, packBits("1"+spellGolomb(15, 2)+spellGolomb(0, 3)+spell(0, 12)+
			"001"+spell(0, 8)+"1111", "")}, false},
	} {
		var r payloadReader
		r.beginBlock()
		in := bitio.Reader{Payload: c.payload, Offset: 1} // after the opening
		if err := r.read(&in, c.size); (err == nil) != c.ok {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// TestForgedListsFillTheirRoom grows the lists in the ways that come closest to
// the room that the decoders reserve.
func TestForgedListsFillTheirRoom(t *testing.T) {
	t.Run("an item at a time", func(t *testing.T) {
		// Each piece takes the oldest proven phrase, which lies just after the entries' room.
		first := draft{sequences: [sequenceCount][]int{{64 + 3}, {'a'}, nil, {1}, nil}}
		pieces := []coded{{3, first.pack()}}
		for count := 1; count < 300; count++ {
			band := count - count/2
			code, k := spellFlat(band-1, band), bits.Len(uint(band))-1
			d := draft{sequences: [sequenceCount][]int{{28}}, heads: code[:k], odd: code[k:]}
			pieces = append(pieces, coded{2, d.pack()})
		}
		if _, err := agree(t, false, pieces); err != nil {
			t.Error(err)
		}
	})
	t.Run("both lists of every context", func(t *testing.T) {
		// A run of all the bytes gives each context an entry. Then each takes its own.
		d := draft{sequences: [sequenceCount][]int{{3*64 + 3}, nil, {257 - 3}, make([]int, 256), nil}}
		d.sequences[symbolSequence] = append(d.sequences[symbolSequence], slices.Repeat([]int{64 + 3}, 255)...)
		for i := range 512 {
			d.sequences[literalSequence] = append(d.sequences[literalSequence], min(i, 511-i))
		}
		if _, err := agree(t, true, []coded{{768, d.pack()}}); err != nil {
			t.Error(err)
		}
	})
	t.Run("two items for each byte", func(t *testing.T) {
		const steps = 1 << 17
		symbols := youngestEntries(1, steps)
		symbols[0] += 64
		d := draft{sequences: [sequenceCount][]int{symbols, {0}, nil, make([]int, steps), nil}}
		pieces := []coded{{1 + steps, d.pack()}}
		forEachMethod(t, func(t *testing.T, contexts bool) {
			if _, err := decode(new(Decoder), contexts, pieces); err != nil {
				t.Error(err)
			}
		})
	})
}
