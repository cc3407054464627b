package utf16

import (
	"bytes"
	"encoding/binary"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestNarrowTextIsUTF8(t *testing.T) {
	const text = "plain ASCII, Zoë, Київ, 東京\r\n"
	orders := map[Layout]binary.AppendByteOrder{{}: binary.LittleEndian, {bigEndian: true}: binary.BigEndian}
	for l, order := range orders {
		if got := l.narrow(nil, sample.UTF16([]byte(text), order)); string(got) != "\uFEFF"+text {
			t.Errorf("%v: got %q", order, got)
		}
	}
}

func TestProbe(t *testing.T) {
	table := sample.Table(1, 4000)
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		if wide := sample.UTF16(table, order); !Probe(wide) || !Probe(wide[1:]) {
			t.Errorf("%v is missed", order)
		}
	}
	for i, other := range [][]byte{table, sample.Sound(1, 4000), sample.Random(1, 4000), make([]byte, 4000)} {
		if Probe(other) {
			t.Errorf("sample %d passes for UTF-16", i)
		}
	}
}

func TestTextMustFitItsSpan(t *testing.T) {
	for _, text := range []string{"abc", "abcde", "abc\xC3", "abc\xE6\x9D", "abcd\xC3\xAB"} {
		if new(Layout).Widen(make([]byte, 8), []byte(text)) == nil {
			t.Errorf("%q passes for four units", text)
		}
	}
}

// FuzzRoundTrip takes any bytes for units, lone surrogates too.
func FuzzRoundTrip(f *testing.F) {
	f.Add(sample.Random(1, 2000), true)
	f.Add([]byte("a\x00b\x00c\x00d\x00\x00\xD8e\x00\x7F\x00\x80\x00\xFF\x07\x00\x08\xFF\xFF"), false)
	f.Fuzz(func(t *testing.T, wide []byte, bigEndian bool) {
		wide = wide[:len(wide)&^1]
		l, got := Layout{bigEndian: bigEndian}, make([]byte, len(wide))
		text := l.narrow(nil, wide)
		if err := l.Widen(got, text); err != nil || !bytes.Equal(got, wide) || wideSize(text) != len(wide) {
			t.Fatalf("got %x, %v", got, err)
		}
	})
}
