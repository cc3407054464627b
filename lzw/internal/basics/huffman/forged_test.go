package huffman

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
)

// readForged reads count symbols from what forge writes, and returns the code
// that they leave.
func readForged(builtIn Lengths, count int, forge func(*bitio.Writer)) (Lengths, error) {
	var out bitio.Writer
	forge(&out)
	var r Reader
	r.Reset(&builtIn)
	err := r.Read(&bitio.Reader{Payload: out.Payload}, make([]byte, count))
	return r.lengths, err
}

// described forges a section of one symbol. Its code skips some symbols, and
// changes the lengths of the next ones.
func described(skip int, changes ...int) func(*bitio.Writer) {
	return func(out *bitio.Writer) {
		out.Unary(int(newCode), int(plain))
		out.Bits(0, 1) // the Rice parameter
		out.Golomb(skip, 0)
		out.Golomb(len(changes)-1, 1)
		for _, change := range changes {
			out.Unary(zigzag(change), maxChange+1)
		}
		out.Bits(0, MaxLength)
	}
}

// laned forges a section of the 8-bit code, with an error in one lane's size.
func laned(wrongLane, by int) func(*bitio.Writer) {
	return func(out *bitio.Writer) {
		out.Unary(int(sameCode), int(plain))
		out.Bits(1, 1)
		sizes := slices.Repeat([]int{8 * minLaned / lanes}, lanes-1)
		sizes[wrongLane] += by
		for _, size := range sizes {
			out.Bits(size, laneSizeWidth(minLaned))
		}
		out.Bytes(make([]byte, minLaned+1))
	}
}

func TestForgedSections(t *testing.T) {
	// plainByte forges a plain section of one byte, after five bits of padding.
	plainByte := func(padding int) func(*bitio.Writer) {
		return func(out *bitio.Writer) {
			out.Unary(int(plain), int(plain))
			out.Bits(padding<<8|'a', 5+8)
		}
	}
	for name, c := range map[string]struct {
		count int
		forge func(*bitio.Writer)
		want  error
	}{
		"plain":                {1, plainByte(0), nil},
		"plain, with padding":  {1, plainByte(1), errPadding},
		"plain, and cut":       {2, plainByte(0), errCut},
		"the last two symbols": {1, described(254, -7, -7), nil},
		"symbol 256":           {1, described(255, -7, -7), errLengths},
		"a length of 0":        {1, described(0, -8), errLengths},
		"a length of 12":       {1, described(0, 4, -7, -7), errLengths},
		"an overfull code":     {1, described(0, -7, -6, -7), errLengths},
		"lanes":                {minLaned, laned(0, 0), nil},
	} {
		if _, err := readForged(eightBits, c.count, c.forge); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func TestEveryLaneSizeIsChecked(t *testing.T) {
	for lane := range lanes - 1 {
		for _, by := range []int{-1, 1} {
			if _, err := readForged(eightBits, minLaned, laned(lane, by)); !errors.Is(err, errLane) {
				t.Errorf("lane %d, wrong by %d: got %v", lane, by, err)
			}
		}
	}
}

// steepest is a code with every length. All ones is one of its longest codewords.
var steepest = Lengths{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 11}

func TestLargestChangesOfLength(t *testing.T) {
	want := Lengths{11, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 1}
	got, err := readForged(steepest, 1, described(0, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -10))
	if err != nil || got != want {
		t.Errorf("got %v and %v", got[:12], err)
	}
}

// TestSafeRoundsStayInThePayload reads the longest codewords, where a load past
// the payload's end would panic.
func TestSafeRoundsStayInThePayload(*testing.T) {
	r := Reader{lengths: steepest}
	r.fillTable()
	for size := range 80 {
		for start := range uint64(8) {
			payload, offsets := slices.Clip(bytes.Repeat([]byte{0xFF}, size)), [lanes]uint64{lanes - 1: start}
			r.table.readRoundsGo(payload, &offsets, make([]byte, safeRounds(payload, &offsets)*round))
		}
	}
}
