package tables

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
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
		split := bytes.SplitAfter([]byte(strings.ReplaceAll(cells, "|", "\v")+"\v"), []byte{mark})[:len(want)]
		var p Pattern
		if !p.infer(split) {
			t.Fatalf("%s has no pattern", cells)
		}
		for i, cell := range split {
			if got, ok := p.parse(cell); !ok || got != want[i] {
				t.Errorf("%q of %s is %d, %v; want %d", cell, cells, got, ok, want[i])
			}
		}
		for _, cell := range []string{"\v", "-\v", "-0\v", "1e5\v", "7\n", "99999999999999999999\v"} {
			if n, ok := p.parse([]byte(cell)); ok {
				t.Errorf("%q passes for %d in the pattern of %s", cell, n, cells)
			}
		}
	}
}

func TestShortNumbersAreWrittenAsOthersAre(t *testing.T) {
	rng, short := rand.New(rand.NewPCG(1, 0)), 0
	for range 500 {
		text := []string{"", "(", "12345678"}[rng.IntN(3)] + strings.Repeat("\x00", 1+rng.IntN(4)) +
			[]string{"", ".\x00", ",\x00\x00", ".\x00\x00\x00\x00\x00"}[rng.IntN(4)] + "\" long\r\n"[rng.IntN(8):]
		p := Pattern{size: len(text), optional: rng.IntN(3)}
		if copy(p.text[:], text); !p.index() || p.short.limit == 0 {
			continue
		}
		numbers := make([]int64, 40)
		for i := range numbers {
			numbers[i] = int64(rng.Uint64()) >> (63 - rng.IntN(21)) * []int64{1, 1, 10, 100}[rng.IntN(4)]
		}
		write := func(p Pattern) []byte {
			room := make([]byte, 2000+cellRoom)
			return room[:p.formatAll(new(shortBatch), room[:2000], 0, numbers)]
		}
		plain := p
		plain.short, short = shortPattern{}, short+1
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

// FuzzRoundTrip takes any lines for a table, whether or not they look like one.
func FuzzRoundTrip(f *testing.F) {
	for seed := range uint64(30) {
		f.Add(sample.Letters(seed, "0000123456789,,, .-\n\"x"[:13+seed%9], 900), uint8(seed))
	}
	f.Add(sample.Table(1, 4000), uint8(10))
	f.Add(sample.Log(1, 4000), uint8(11))
	finder := Grouper{Parser: new(estimate.Parser)}
	var (
		encoder Encoder
		decoder Decoder
		w       column.Writer
		r       column.Reader
	)
	f.Fuzz(func(t *testing.T, text []byte, dialect uint8) {
		text = sample.GuardedCopy(t, append(bytes.Clone(text[:textLength(text)]), '\n'), piece.Slack)
		d := Dialect{Separator: ", "[dialect%2], Quotes: dialect%4 == 2, Fields: 1 + int(dialect/2)}
		var layout, read Layout
		finder.Group(&layout, d, text, false)
		w.Reset(false)
		w.BeginSpan()
		encoder.Encode(&w, &layout, d, text)
		var description bitio.Writer
		layout.Write(&description)
		withAndWithoutAssembly(func() {
			got := sample.GuardedCopy(t, make([]byte, len(text)), piece.Slack)
			r.Reset(sample.GuardedCopy(t, w.Text, piece.Slack), sample.GuardedCopy(t, w.Side.Payload, piece.Slack))
			for _, err := range []error{read.Read(&bitio.Reader{Payload: description.Payload}), r.BeginSpan(),
				decoder.Decode(got, &read, &r), r.Finish()} {
				if err != nil {
					t.Fatal(err)
				}
			}
			if !bytes.Equal(got, text) {
				t.Fatalf("got %q", got)
			}
		})
	})
}
