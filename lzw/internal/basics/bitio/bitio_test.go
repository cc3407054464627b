package bitio

import "testing"

func TestOverrunBeginsAfterTheLastBit(t *testing.T) {
	r := Reader{Payload: []byte{0xFF}}
	if r.Bits(8) != 0xFF || r.Overrun() {
		t.Error("the payload's own bits are wrong, or an overrun")
	}
	if r.Bits(1) != 0 || !r.Overrun() {
		t.Error("the next bit is not a zero, or no overrun")
	}
}

func TestAlignSeesEveryBitOfPadding(t *testing.T) {
	for offset := range uint64(9) {
		for bit := range uint64(8) {
			r := Reader{Payload: []byte{0x80 >> bit, 0xFF}, Offset: offset}
			want := offset == 0 || bit < offset
			if got := r.Align(); got != want || r.Offset != (offset+7)/8*8 {
				t.Errorf("from %d, with bit %d set: %t, and at %d", offset, bit, got, r.Offset)
			}
		}
	}
}

func TestUnaryHasNoOneAtItsLimit(t *testing.T) {
	var w Writer
	for value := range 4 {
		w.Unary(value, 3)
	}
	if got := string(w.Payload); got != "\xA4\x00" || w.Offset != 9 {
		t.Fatalf("wrote %d bits: %08b", w.Offset, w.Payload)
	}
	r := Reader{Payload: w.Payload}
	for want := range 4 {
		if got := r.Unary(3); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
	if r.Offset != w.Offset {
		t.Errorf("read %d bits", r.Offset)
	}
}

func TestGolombAtBothEndsOfEachLength(t *testing.T) {
	for order := range 9 {
		for zeros := range maxGolombZeros {
			least := 1<<(zeros+order) - 1<<order
			for _, want := range []int{least, least + 1<<(zeros+order) - 1} {
				var w Writer
				w.Golomb(want, order)
				r := Reader{Payload: w.Payload}
				if got := r.Golomb(order); got != want || r.Offset != uint64(2*zeros+1+order) {
					t.Errorf("order %d: got %d in %d bits, want %d", order, got, r.Offset, want)
				}
			}
		}
	}
}

func TestGolombOfOnlyZerosIsBeyondAnyLimit(t *testing.T) {
	for order := range 9 {
		if got := new(Reader).Golomb(order); got < 1<<20-1 {
			t.Errorf("order %d: got %d", order, got)
		}
	}
}
