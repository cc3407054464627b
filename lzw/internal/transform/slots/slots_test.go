package slots

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/column"
)

func encode(tb testing.TB, e *encoder, span []byte) (text, side []byte) {
	var w column.Writer
	w.Reset(false)
	w.BeginSpan()
	e.Encode(&w, sample.GuardedCopy(tb, span, piece.Slack))
	return w.Text, w.Side.Payload
}

// decode checks that the assembly and its twin agree, and returns their verdict.
func decode(tb testing.TB, d *Decoder, text, side []byte, size int) (span []byte, err error) {
	var spans [][]byte
	withAndWithoutAssembly(func() {
		var r column.Reader
		r.Reset(sample.GuardedCopy(tb, text, piece.Slack), sample.GuardedCopy(tb, side, piece.Slack))
		span = sample.GuardedCopy(tb, make([]byte, size), piece.Slack)
		if err = cmp.Or(r.BeginSpan(), d.Decode(span, &r), r.Finish()); err != nil {
			span = nil
		}
		spans = append(spans, span)
	})
	if !bytes.Equal(spans[0], span) {
		tb.Fatalf("the assembly gives %q, and its twin %q", spans[0], span)
	}
	return span, err
}

// roundTrip returns the headings of a span's columns.
func roundTrip(tb testing.TB, e *encoder, span []byte) []heading {
	text, side := encode(tb, e, span)
	var d Decoder
	if got, err := decode(tb, &d, text, side, len(span)); err != nil || !bytes.Equal(got, span) {
		tb.Fatalf("got %q, %v", got, err)
	}
	return d.headings
}

// repeated returns 200 records. The format gets two numbers that rise unevenly.
func repeated(format string) (text []byte) {
	for i := range 200 {
		text = fmt.Appendf(text, format, 7*i*i%5+90*i, 500_000+i*i*3)
	}
	return text
}

func TestValuesAreFoundWhole(t *testing.T) {
	for text, want := range map[string]string{
		`{"a":-1.5,"b":[2,3e-7]} `:        "-1.5|2|3e-7",
		"<t>2001-02-03T04:05:06.7Z</t>":   "2001-02-03T04:05:06.7",
		"at 04:05:06,789 from 10.0.0.1: ": "04:05:06,789|10.0.0.1",
		"5-3 ab12cd 12ms 1,22   ":         "5|-3|12|1|22",
		strings.Repeat("9", 41) + " 7   ": "7",
	} {
		var s scanner
		s.scan(sample.GuardedCopy(t, []byte(text), piece.Slack))
		var got []string
		for _, v := range s.values {
			got = append(got, string(v.cell([]byte(text), 0)))
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%s has %q, want %s", text, got, want)
		}
	}
}

func TestEachKeyGetsItsColumn(t *testing.T) {
	for format, want := range map[string]int{
		`{"x":%d,"y":%d},`:                2,
		"<p x='%d'>\n  <y>%d</y>\n</p>\n": 2,
		"[%d,%d],":                        2,
		"\xFF\xFFx=%d\xFF y=%d \xFF":      2,
		"ATOM %8d %9d\n":                  2,
		"version=1.25 x=%d y=%d ":         2, // What never changes is left to the dictionary.
		"a%df b%de ":                      0,
	} {
		if got := roundTrip(t, new(encoder), repeated(format)); len(got) != want {
			t.Errorf("%q has %d columns, want %d", format, len(got), want)
		}
	}
}

func TestAKeyThatRecursInARecordGetsLanes(t *testing.T) {
	got := roundTrip(t, new(encoder), repeated(`{"in":{"n":%d},"out":{"n":%d}}`))
	if len(got) != 1 || got[0].lanes != 2 {
		t.Errorf("got %+v", got)
	}
}

func TestKeysKeepTheirNames(t *testing.T) {
	var e encoder
	roundTrip(t, &e, repeated("x=%d y=%d "))
	if got := roundTrip(t, &e, repeated("z=%d x=%d ")); len(got) != 2 || got[0].name != 2 || got[1].name != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestThereMayBeMoreKeysThanColumns(t *testing.T) {
	var text []byte
	for i := range 20 * (maxKeys + 10) {
		key := i % (maxKeys + 10)
		text = fmt.Appendf(text, "%c%c%c=%d ", 'a'+key%26, 'a'+key/26%26, 'a'+key/676, 100_000+i)
	}
	var e encoder
	for range 2 {
		if got := roundTrip(t, &e, text); len(got) != maxColumns {
			t.Errorf("got %d columns", len(got))
		}
	}
}

func seeds() [][]byte {
	spans := [][]byte{sample.Track(1, 4000), sample.Log(1, 4000), repeated("\xFF%6d,%d\xFF")}
	for seed := range uint64(20) {
		spans = append(spans, sample.Letters(seed, "0000123456789,,, .-\n:eT\xFF["[:13+seed%13], 3000))
	}
	return spans
}

func FuzzRoundTrip(f *testing.F) {
	for _, span := range seeds() {
		f.Add(span)
	}
	f.Fuzz(func(t *testing.T, span []byte) {
		// A key needs some values, which a short input has only if it is repeated.
		roundTrip(t, new(encoder), slices.Concat(span, bytes.Repeat(span[:min(len(span), 50)], minValues), []byte{'.'}))
	})
}

// FuzzDecode gives a decoder any skeleton and any columns. The second decoder's FuzzSpans checks its verdicts.
func FuzzDecode(f *testing.F) {
	for _, span := range seeds() {
		text, side := encode(f, new(encoder), span)
		for _, size := range []int{len(span) / 2, len(span) - 1, len(span), len(span) + 1} {
			f.Add(text, side, uint16(size-1))
		}
	}
	var d Decoder
	f.Fuzz(func(t *testing.T, text, side []byte, size uint16) {
		_, _ = decode(t, &d, text, side, 1+int(size))
	})
}
