package huffman

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/phasein"
)

// A code is described by runs of symbols without and with a codeword, in turn,
// until the code is complete. Each length is a change from the previous code's,
// in a Rice code whose parameter, 0 or 1, opens the description.

// maxChange is the largest change of a length, after zigzag has folded in its sign.
const maxChange = 2 * (MaxLength - 1)

var errLengths = fault.Corrupt("codeword lengths are not a complete code")

// expected returns the length from which a symbol's change is counted: MaxLength if it has none.
func (l *Lengths) expected(symbol int) int {
	return min(int(l[symbol]-1), MaxLength-1) + 1 // 0 wraps around.
}

// zigzag numbers the changes 0, -1, 1, -2, 2 and so on from 0.
func zigzag(change int) int { return max(2*change, -2*change-1) }

// describe writes l as a change from previous.
func (l *Lengths) describe(out *bitio.Writer, previous *Lengths) {
	var rice, saved, end int
	for symbol, length := range l {
		if length > 0 {
			change := zigzag(int(length) - previous.expected(symbol))
			saved, end = saved+change-(change>>1+1), symbol+1
		}
	}
	if saved > 0 {
		rice = 1
	}
	out.Bits(rice, 1)
	for symbol, least := 0, 0; symbol < end; least = 1 {
		first := symbol
		for l[first] == 0 {
			first++
		}
		out.Golomb(first-symbol-least, 0)
		for symbol = first; symbol < end && l[symbol] > 0; {
			symbol++
		}
		out.Golomb(symbol-first-1, 1)
		p := out.Open((symbol - first) * (maxChange + 1))
		for s := first; s < symbol; s++ {
			change := zigzag(int(l[s]) - previous.expected(s))
			p = p.Add(uint64(1+rice+change&rice), uint(change>>(rice&1)+1+rice)).Store(out.Payload)
		}
		out.Close(p)
	}
}

// change replaces l with the code that describe wrote.
func (l *Lengths) change(in *bitio.Reader) error {
	var next Lengths
	rice, free := in.Bits(1), codeSpace
	for symbol, least := 0, 0; free > 0; least = 1 {
		symbol += least + in.Golomb(0)
		end := symbol + 1 + in.Golomb(1)
		if end > len(l) {
			return errLengths
		}
		offset := in.Offset
		for ; symbol < end; symbol++ {
			// One window holds the unary part, its closing 1, and the Rice code's last bit.
			window := phasein.Window(in.Payload, offset)
			zeros := bits.LeadingZeros64(window | 1<<(63-maxChange-1))
			change := zeros<<(rice&1) | int(window>>((62-zeros)&63))&rice
			offset += uint64(zeros + 1 + rice)
			length := l.expected(symbol) + (change>>1 ^ -(change & 1))
			if length < 1 || length > MaxLength {
				return errLengths
			}
			next[symbol], free = uint8(length), free-codeSpace>>length
		}
		in.Offset = offset
	}
	if free < 0 {
		return errLengths
	}
	*l = next
	return nil
}
