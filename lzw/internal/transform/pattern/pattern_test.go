package pattern

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"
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

func TestShortNumbersAreWrittenAsOthersAre(t *testing.T) {
	rng, short := rand.New(rand.NewPCG(1, 0)), 0
	for range 1000 {
		text := []string{"", "(", "12345678"}[rng.IntN(3)] + strings.Repeat("\x00", 1+rng.IntN(4)) +
			[]string{"", ".\x00", ",\x00\x00", "." + strings.Repeat("\x00", 5+rng.IntN(8))}[rng.IntN(4)] + "\" long\r\n"[rng.IntN(8):]
		p := Pattern{size: len(text), optional: rng.IntN(3) * rng.IntN(5)}
		if copy(p.text[:], text); !p.index() || p.short.limit == 0 {
			continue
		}
		numbers := make([]int64, 40)
		for i := range numbers {
			numbers[i] = int64(rng.Uint64()) >> (63 - rng.IntN(21<<rng.IntN(2))) * []int64{1, 1, 100, 1e9}[rng.IntN(4)]
		}
		write := func(p Pattern) []byte {
			room := make([]byte, 2000+Room)
			return room[:p.FormatAll(new(Batch), room[:2000], 0, numbers)]
		}
		plain := p
		plain.short = shortPattern{}
		short++
		withAndWithoutAssembly(func() {
			if got, want := write(p), write(plain); !bytes.Equal(got, want) {
				t.Fatalf("%q with %d optional gives %q, want %q", text, p.optional, got, want)
			}
		})
	}
	if short < 100 {
		t.Errorf("only %d patterns were short", short)
	}
}

func TestPackedNumbersAreWrittenAsOthersAre(t *testing.T) {
	rng, quick := rand.New(rand.NewPCG(2, 0)), 0
	for range 1000 {
		text := strings.Repeat("\x00", 1+rng.IntN(2)*rng.IntN(15)) + ("." + strings.Repeat("\x00", 14))[:rng.IntN(15)]
		p := Pattern{size: len(text), optional: rng.IntN(2) * rng.IntN(14), width: rng.IntN(2) * rng.IntN(18)}
		if copy(p.text[:], text); !p.index() {
			continue
		}
		numbers, cells := make([]int64, 41), make([]Packed, 41)
		for i := range numbers {
			numbers[i] = int64(rng.Uint64())>>(63-rng.IntN(22))*int64(tens[rng.IntN(9)]) - rng.Int64N(2)
		}
		withAndWithoutAssembly(func() {
			p.Pack(cells, numbers)
			for i, n := range numbers {
				var room [Room]byte
				if want := room[:p.formatAny(&room, n)]; !cells[i].Is(&p, want) {
					t.Fatalf("%q with %d optional packs %d as %q, want %q", text, p.optional, n, cells[i], want)
				}
				quick += min(cells[i].Length(), 1)
			}
		})
	}
	if quick < 10_000 {
		t.Errorf("only %d numbers were packed as text", quick)
	}
}
