package prefix

import (
	"errors"
	"strings"
	"testing"

	"github.com/plzw/plzw/lzw/internal/fault"
)

// literalsOnly is a payload of so many literals, whose sequence has the given bits.
func literalsOnly(count int, sequence string) coded {
	return coded{count, packBits("1"+spellGolomb(0, 2)+spellGolomb(count, 3)+strings.ReplaceAll(sequence, " ", ""), "")}
}

// TestForgedPayloadsAreRefused breaks each "must" of docs/format-prefix.md, in a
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
		return literalsOnly(256, twoSymbols+"1"+spell(first, 9)+spell(second, 9)+strings.Repeat(spell(32, 9), 5)+strings.Repeat("0", 256))
	}
	accepted := map[string]coded{
		"an entry": with(8, keep), "a resumed phrase": with(302, resume(1, 2, 300)), "a restart": {2, []byte{0, 'a', 'b'}},
		"a new code": literalsOnly(2, twoSymbols+"01"), "plain literals": literalsOnly(1, "000 00000 01100001"), "lanes": laned(32, 32),
	}
	refused := map[string]coded{
		"a restart with padding":      {2, []byte{1, 'a', 'b'}},
		"a restart that is short":     {3, []byte{0, 'a', 'b'}},
		"a restart that is long":      {1, []byte{0, 'a', 'b'}},
		"more literals than bytes":    with(6, keep),
		"phrases that are too long":   with(7, keep),
		"phrases that are too short":  with(9, keep),
		"a count of 20 zeros":         {8, packBits("1"+strings.Repeat("0", 60), "")},
		"a run past the literals":     with(8, func(d *draft) { d.sequences[runSequence] = []int{4} }),
		"no run to take":              with(8, func(d *draft) { d.sequences[runSequence], d.heads = nil, "1" }),
		"no extension to take":        with(7, func(d *draft) { d.sequences[extensionSequence] = nil }),
		"no resumed length to take":   with(3, func(d *draft) { resume(1, 2, 1)(d); d.sequences[resumeSequence] = nil }),
		"a run left over":             with(5, func(d *draft) { resume(1, 2, 3)(d); d.sequences[runSequence] = []int{0} }),
		"a number above 2^18":         with(8, func(d *draft) { d.sequences[extensionSequence] = []int{1<<18 + 1} }),
		"an empty band":               with(8, func(d *draft) { d.sequences[symbolSequence], d.heads, d.odd = []int{3*64 + 6}, "", "" }),
		"an empty list":               with(8, func(d *draft) { d.sequences[symbolSequence], d.sequences[extensionSequence] = []int{3*64 + 28}, nil }),
		"a tier past the last":        with(8, func(d *draft) { d.sequences[symbolSequence], d.sequences[extensionSequence] = []int{3*64 + 63}, nil }),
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
