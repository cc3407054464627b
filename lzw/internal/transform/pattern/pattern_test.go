package pattern

import (
	"bytes"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
)

func TestPatternsAreInferred(t *testing.T) {
	for cells, want := range map[string][]int64{
		"7|-12|0|1234567890123":      {7, -12, 0, 1234567890123},
		"3.5|14.25|4|-0.07":          {350, 1425, 400, -7},
		"3.0|14.25|-4.5":             {300, 1425, -450},
		"1,50|-22,00":                {150, -2200},
		"09:58|09:59|10:00":          {958, 959, 1000},
		"1999-12-31|2000-01-01":      {19991231, 20000101},
		`"007"|"012"|"1000"`:         {7, 12, 1000},
		"  12|1702|  -3":             {12, 1702, -3},
		"sshd[99]:|sshd[24494]:":     {99, 24494},
		"0.5|0.1234567|12.25|0.0001": {5000000, 1234567, 122500000, 1000},
	} {
		split := bytes.SplitAfter([]byte(strings.ReplaceAll(cells, "|", "\v")+"\v"), []byte{'\v'})[:len(want)]
		var p Pattern
		if !p.Infer(split, true) {
			t.Fatalf("%s has no pattern", cells)
		}
		for i, cell := range split {
			if got, ok := p.Parse(cell); !ok || got != want[i] {
				t.Errorf("%q of %s is %d, %v; want %d", cell, cells, got, ok, want[i])
			}
		}
		for _, cell := range []string{"\v", "-\v", "-0\v", "1e5\v", "7\n", "99999999999999999999\v"} {
			if n, ok := p.Parse([]byte(cell)); ok {
				t.Errorf("%q passes for %d in the pattern of %s", cell, n, cells)
			}
		}
	}
}

// randomPattern returns a pattern that may be invalid, and numbers of all sizes for it.
func randomPattern(rng *rand.Rand) (p Pattern, numbers []int64) {
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	text := pick("", "", "", "(", "12345678", "123456789") + strings.Repeat("\x00", 1+rng.IntN(2)*rng.IntN(15)) +
		(pick(".", ",", ":") + strings.Repeat("\x00", 14))[:rng.IntN(15)] + pick("", "", "\v", "\" long\r\n")
	p = Pattern{size: len(text), optional: rng.IntN(2) * rng.IntN(14), width: rng.IntN(2) * rng.IntN(22)}
	copy(p.text[:], text)
	for range 70 {
		n := int64(rng.Uint64())>>(63-rng.IntN(22))*int64(tens[rng.IntN(9)]) - rng.Int64N(2)
		numbers = append(numbers, n, n)[:len(numbers)+1+rng.IntN(2)]
	}
	return p, append(numbers, math.MinInt64, math.MaxInt64)
}

func TestQuickWaysWriteAsThePlainOneDoes(t *testing.T) {
	rng, packed := rand.New(rand.NewPCG(2, 0)), 0
	for range 3000 {
		p, numbers := randomPattern(rng)
		if !p.index() {
			continue
		}
		withAndWithoutAssembly(func() {
			var all []byte
			cells := make([]Packed, len(numbers))
			p.Pack(cells, numbers)
			for i, n := range numbers {
				var plain, quick [Room]byte
				want, cell := plain[:p.formatAny(&plain, n)], cells[i]
				if got := quick[:p.Format(&quick, n)]; !bytes.Equal(got, want) {
					t.Fatalf("%q writes %d as %q, want %q", p.text[:p.size], n, got, want)
				}
				if cell.Length() > 0 && !bytes.Equal(cell[:cell.Length()], want) ||
					cell.Length() == 0 && cell.Number() != n {
					t.Fatalf("%q packs %d as %q, want %q", p.text[:p.size], n, cell, want)
				}
				all, packed = append(all, want...), packed+min(cell.Length(), 1)
			}
			room := make([]byte, len(all), len(all)+Room)
			if end := p.FormatAll(room, 0, numbers); end != len(all) || !bytes.Equal(room, all) {
				t.Fatalf("%q writes %q, want %q", p.text[:p.size], room, all)
			}
			if half := len(all) / 2; p.FormatAll(room[:half:half+Room], 0, numbers) <= half {
				t.Fatalf("%q fits in half its room", all)
			}
		})
	}
	if packed < 10_000 {
		t.Errorf("only %d numbers were packed as text", packed)
	}
}

// FuzzInfer checks that whatever is inferred can be described, and then still gives the cells that fit it.
func FuzzInfer(f *testing.F) {
	for _, cells := range []string{"1|22|-3", "0.1e-7|2.5E+300|-0.0", "  1.5| 22.5", "2001-02-03T04:05:06.123456789Z",
		"0.30000000000000004|0.1|1e-05", "1e999999999999|1e-99999999999999999999999"} {
		f.Add([]byte(cells))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		cells := bytes.FieldsFunc(text, func(r rune) bool { return r == '|' })
		var p, read Pattern
		if len(cells) == 0 || !p.Infer(cells[:min(len(cells), MaxSample)], true) {
			return
		}
		var description bitio.Writer
		p.Write(&description)
		if !read.Read(&bitio.Reader{Payload: description.Payload}) {
			t.Fatalf("%+v is invalid", p)
		}
		for _, cell := range cells {
			var room [Room]byte
			if n, ok := p.Parse(cell); ok && !bytes.Equal(room[:read.Format(&room, n)], cell) {
				t.Fatalf("%q comes back as %q", cell, room)
			}
		}
	})
}
