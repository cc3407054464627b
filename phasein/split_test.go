package phasein

import (
	"encoding/binary"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

// randomCodes returns values in alphabets of up to so many bits.
func randomCodes(seed uint64, count, widest int) (values, sizes []uint32) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for range count {
		n := max(rng.Uint32()>>(32-widest)>>rng.IntN(widest), 1)
		values, sizes = append(values, rng.Uint32N(n)), append(sizes, n)
	}
	return values, sizes
}

func bitsOf(w *Writer) (digits string) {
	for i := range w.Offset() {
		digits += string('0' + w.Bytes()[i/8]>>(7-i%8)&1)
	}
	return digits
}

func TestSplitCodesAreFlatCodesInTwoParts(t *testing.T) {
	for seed := range uint64(200) {
		values, sizes := randomCodes(seed, int(seed), []int{3, 24, 25, 32}[seed%4])
		wantHeads, wantOdd := "000", "00000"
		for i, v := range values {
			code, k := Flat(v, sizes[i]).String(), floorLog(sizes[i])
			wantHeads, wantOdd = wantHeads+code[:k], wantOdd+code[k:]
		}
		heads, odd := NewWriter(nil, 3), NewWriter(nil, 5)
		failed := heads.WriteSplit(odd, values, sizes)
		if failed != nil || bitsOf(heads) != wantHeads || bitsOf(odd) != wantOdd {
			t.Fatalf("seed %d: wrong bits, or %v", seed, failed)
		}
		got, r, oddReader := make([]uint32, len(values)), NewReader(heads.Bytes(), 3), NewReader(odd.Bytes(), 5)
		err := r.ReadSplit(oddReader, got, sizes)
		if err != nil || !slices.Equal(got, values) || r.Offset() != heads.Offset() ||
			oddReader.Offset() != odd.Offset() {
			t.Fatalf("seed %d: wrong values or offsets, or %v", seed, err)
		}
	}
}

func TestSplitRefusalsChangeNothing(t *testing.T) {
	heads, odd := NewWriter(nil, 1), NewWriter(nil, 1)
	for _, sizes := range [][]uint32{{3, 2}, {3, 0}, {3}} {
		err := heads.WriteSplit(odd, []uint32{2, 2}, sizes)
		if !errors.Is(err, ErrRange) || bitsOf(heads) != "0" || heads.Bytes()[0]|odd.Bytes()[0] != 0 {
			t.Errorf("writing over %v: %v, and bytes %x and %x", sizes, err, heads.Bytes(), odd.Bytes())
		}
	}
	for _, c := range []struct {
		sizes []uint32
		want  error
	}{{[]uint32{2, 0}, ErrRange}, {[]uint32{2}, ErrRange}, {[]uint32{16, 32}, io.ErrUnexpectedEOF},
		{[]uint32{2, 3}, io.ErrUnexpectedEOF}} {
		r := NewReader([]byte{0xFF}, 0)
		err := r.ReadSplit(NewReader(nil, 0), make([]uint32, 2), c.sizes)
		if !errors.Is(err, c.want) || r.Offset() != 0 {
			t.Errorf("reading over %v: %v at offset %d, want %v", c.sizes, err, r.Offset(), c.want)
		}
	}
}

// readSplitPlainly is ReadSplit a bit at a time.
func readSplitPlainly(heads, odd *Reader, values, sizes []uint32) error {
	for i, n := range sizes {
		if n == 0 {
			return ErrRange
		}
		head, err := heads.Read(FixedCode, 1<<floorLog(n))
		if shortCodes := 2<<floorLog(n) - n; err == nil && head >= shortCodes {
			var last uint32
			last, err = odd.Read(FixedCode, 2)
			head = 2*head + last - shortCodes
		}
		if err != nil {
			return err
		}
		values[i] = head
	}
	return nil
}

// FuzzSplit holds the assembly and its Go twin to the plain reader, on buffers
// that end at a guard page.
func FuzzSplit(f *testing.F) {
	for seed := range uint64(40) {
		_, sizes := randomCodes(seed, 30+int(seed), 22+int(seed%5))
		packed, _ := binary.Append(nil, binary.LittleEndian, sizes) // It takes any []uint32.
		f.Add(sample.Random(seed, 40+3*int(seed)), sample.Random(seed+1, 2+int(seed%9)), packed, uint8(seed))
	}
	f.Fuzz(func(t *testing.T, headBytes, oddBytes, packedSizes []byte, start uint8) {
		sizes := sample.Guarded[uint32](t, len(packedSizes)/4)
		for i := range sizes {
			sizes[i] = binary.LittleEndian.Uint32(packedSizes[4*i:])
		}
		headBytes, oddBytes = sample.GuardedCopy(t, append(headBytes, 0), 0),
			sample.GuardedCopy(t, append(oddBytes, 0), 0)
		open := func() (heads, odd *Reader) {
			return NewReader(headBytes, uint64(start%8)), NewReader(oddBytes, uint64(start/8%8))
		}
		want := make([]uint32, len(sizes))
		wantHeads, wantOdd := open()
		wantErr := readSplitPlainly(wantHeads, wantOdd, want, sizes)

		got := sample.Guarded[uint32](t, len(sizes))
		heads, odd := open()
		err := heads.ReadSplit(odd, got, sizes)
		if (err == nil) != (wantErr == nil) || err == nil &&
			(!slices.Equal(got, want) || heads.offset != wantHeads.offset || odd.offset != wantOdd.offset) {
			t.Fatalf("got %v and %v, want %v and %v", got, err, want, wantErr)
		}
		heads, odd = open()
		clear(got)
		if done := readSplitGo(heads, odd, got, sizes); !slices.Equal(got[:done], want[:done]) {
			t.Fatalf("the Go loop gave %v, want %v", got[:done], want[:done])
		}
	})
}

// BenchmarkReadFlat reads the same codes whole, split in plain Go, and split as
// ReadSplit does on this processor.
func BenchmarkReadFlat(b *testing.B) {
	values, sizes := randomCodes(1, 4096, 20)
	var whole, heads, odd Writer
	for i, v := range values {
		if err := whole.Write(Flat(v, sizes[i])); err != nil {
			b.Fatal(err)
		}
	}
	if err := heads.WriteSplit(&odd, values, sizes); err != nil {
		b.Fatal(err)
	}
	headBytes, oddBytes := append(heads.Bytes(), make([]byte, 8)...), append(odd.Bytes(), make([]byte, 8)...)
	run := func(name string, read func(got []uint32)) {
		b.Run(name, func(b *testing.B) {
			got := make([]uint32, len(values))
			for b.Loop() {
				read(got)
			}
			if !slices.Equal(got, values) {
				b.Fatal("wrong values")
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(got)), "ns/code")
		})
	}
	run("whole", func(got []uint32) {
		offset := uint64(0)
		for i, n := range sizes {
			v, length := DecodeFlat(Window(whole.Bytes(), offset), n)
			got[i], offset = v, offset+uint64(length)
		}
	})
	run("split-go", func(got []uint32) { readSplitGo(NewReader(headBytes, 0), NewReader(oddBytes, 0), got, sizes) })
	// The values are checked, so the error need not be.
	run("split", func(got []uint32) { _ = NewReader(headBytes, 0).ReadSplit(NewReader(oddBytes, 0), got, sizes) })
}
