package phasein_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/phasein"
)

func TestGrowingMatchesSingleCodes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		kind := phasein.Kind(rapid.IntRange(0, 2).Draw(t, "kind"))
		values := rapid.SliceOfN(rapid.Uint32(), 0, 200).Draw(t, "values")
		n := rapid.Uint32Range(1, math.MaxUint32-200).Draw(t, "n")
		offset := rapid.Uint64Range(0, 40).Draw(t, "offset")
		single := phasein.NewWriter([]byte{0xff, 0xff, 0xff}, offset)
		for i := range values {
			values[i] %= n + uint32(i)
			if err := single.Write(kind.Code(values[i], n+uint32(i))); err != nil {
				t.Fatal(err)
			}
		}
		batch := phasein.NewWriter([]byte{0xff, 0xff, 0xff}, offset)
		if err := batch.WriteGrowing(kind, values, n); err != nil || !bytes.Equal(batch.Bytes(), single.Bytes()) {
			t.Fatalf("batch %x, singly %x, %v", batch.Bytes(), single.Bytes(), err)
		}
		got := make([]uint32, len(values))
		r := phasein.NewReader(batch.Bytes(), offset)
		err := r.ReadGrowing(kind, got, n)
		if err != nil || !slices.Equal(got, values) || r.Offset() != batch.Offset() {
			t.Fatalf("read %v, %v", got, err)
		}
		if batch.Offset() > offset {
			cut := phasein.NewReader(batch.Bytes()[:len(batch.Bytes())-1], offset)
			if err := cut.ReadGrowing(kind, got, n); !errors.Is(err, io.ErrUnexpectedEOF) || cut.Offset() != offset {
				t.Fatalf("a cut buffer gave %v at offset %d", err, cut.Offset())
			}
		}
	})
}

func TestWriterKeepsTheBitsBeforeItsOffset(t *testing.T) {
	w := phasein.NewWriter([]byte{0xab, 0xff, 0xff}, 11)
	if err := w.Write(phasein.Flat(5, 11)); err != nil || !bytes.Equal(w.Bytes(), []byte{0xab, 0b111_1010_0}) {
		t.Errorf("wrote %08b, %v", w.Bytes(), err)
	}
}

func TestFailedWriteWritesNothing(t *testing.T) {
	code, _ := phasein.NewTiered(1, 1, 0)
	for name, write := range map[string]func(*phasein.Writer) error{
		"code":  func(w *phasein.Writer) error { return w.Write(phasein.Flat(7, 8), phasein.Flat(8, 8)) },
		"flat":  func(w *phasein.Writer) error { return w.WriteGrowing(phasein.FlatCode, []uint32{7, 9}, 8) },
		"tree":  func(w *phasein.Writer) error { return w.WriteGrowing(phasein.TreeCode, []uint32{7, 9}, 8) },
		"empty": func(w *phasein.Writer) error { return w.WriteGrowing(phasein.FlatCode, []uint32{0}, 0) },
		"overflow": func(w *phasein.Writer) error {
			return w.WriteGrowing(phasein.FlatCode, []uint32{0, 0}, math.MaxUint32)
		},
		"left out":     func(w *phasein.Writer) error { return w.WritePrefixes(code, []uint8{0, 2}) },
		"no such tier": func(w *phasein.Writer) error { return w.WritePrefixes(code, []uint8{0, 200}) },
	} {
		w := phasein.NewWriter([]byte{0x80}, 2)
		err := write(w)
		if !errors.Is(err, phasein.ErrRange) || w.Offset() != 2 || !bytes.Equal(w.Bytes(), []byte{0x80}) {
			t.Errorf("%s: %v, leaving %08b at offset %d", name, err, w.Bytes(), w.Offset())
		}
	}
}

func TestReadErrors(t *testing.T) {
	for _, c := range []struct {
		kind   phasein.Kind
		offset uint64
		n      uint32
		want   error
	}{
		{phasein.FixedCode, 0, 5, phasein.ErrRange},
		{phasein.FlatCode, 0, 0, phasein.ErrRange},
		{phasein.Kind(9), 0, 2, phasein.ErrRange},
		{phasein.FlatCode, 5, 11, io.ErrUnexpectedEOF},
		{phasein.TreeCode, 9, 1, io.ErrUnexpectedEOF},
		{phasein.FlatCode, math.MaxUint64, 4, io.ErrUnexpectedEOF},
	} {
		if _, err := phasein.NewReader([]byte{0xff}, c.offset).Read(c.kind, c.n); !errors.Is(err, c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

// FuzzReader checks that whatever a Reader accepts is written back as the same bits.
func FuzzReader(f *testing.F) {
	f.Add([]byte("some bits to be read as codes"), uint8(3), uint32(11), []byte{9, 0, 3, 1})
	f.Add([]byte{0xff, 0xff, 0xff, 0xff, 0xff}, uint8(0), uint32(math.MaxUint32), []byte{})
	f.Fuzz(func(t *testing.T, data []byte, offset uint8, n uint32, weights []byte) {
		var code phasein.Tiered
		var counts, sizes []uint32
		for tier, weight := range weights[:min(len(weights), phasein.MaxTiers)] {
			counts, sizes = append(counts, uint32(weight)<<(weight%24)), append(sizes, n>>tier)
		}
		if err := code.Fit(counts); err != nil {
			t.Fatal(err)
		}
		r, w := phasein.NewReader(data, uint64(offset)), phasein.NewWriter(bytes.Clone(data), uint64(offset))
		var failed error
		for range 8 {
			values, tiers := make([]uint32, 3), make([]uint8, 7)
			for _, kind := range []phasein.Kind{phasein.FixedCode, phasein.FlatCode, phasein.TreeCode} {
				if r.ReadGrowing(kind, values, n) == nil {
					failed = errors.Join(failed, w.WriteGrowing(kind, values, n))
				}
			}
			if tier, v, err := r.ReadTiered(&code, sizes); err == nil {
				failed = errors.Join(failed, w.Write(code.Code(tier, v, sizes[tier])))
			}
			if r.ReadPrefixes(&code, tiers) == nil {
				failed = errors.Join(failed, w.WritePrefixes(&code, tiers))
			}
		}
		want := phasein.NewWriter(bytes.Clone(data), r.Offset())
		if failed != nil || w.Offset() != r.Offset() || !bytes.Equal(w.Bytes(), want.Bytes()) {
			t.Fatalf("read %x, wrote %x, %v", want.Bytes(), w.Bytes(), failed)
		}
	})
}
