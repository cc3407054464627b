package phasein

import (
	"encoding/binary"
	"io"
	"math/bits"
)

// WriteSplit appends flat codes in two parts: values[i] over an alphabet of
// sizes[i]. With k = floor(lg n), a code's first k bits, its head, go to w. The
// last bit of a code that has k+1 goes to odd, which must be another Writer.
//
// The bits are the same in number as those of [Flat], but a reader can tell
// where every head starts from the sizes alone, and so read many at once.
// WriteSplit returns [ErrRange] if a value is outside its alphabet, or the
// slices differ in length.
func (w *Writer) WriteSplit(odd *Writer, values, sizes []uint32) error {
	if len(values) != len(sizes) {
		return ErrRange
	}
	buffer, heads := w.open(len(values))
	oddBuffer, odds := odd.open(len(values)/32 + 1)
	done := writeSplitQuickly(&heads, &odds, buffer, oddBuffer, values, sizes)
	values, sizes = values[done:], sizes[done:]
	for len(values) > 0 {
		// The odd bits of up to 32 codes go out together.
		var oddBits, oddCount uint64
		group := values[:min(len(values), 32)]
		for i, v := range group {
			n := sizes[i]
			if v >= n {
				_ = odd.abandon() // It returns what w's does.
				return w.abandon()
			}
			k := floorLog(n)
			shortCodes := 2<<k - uint64(n)
			long := (shortCodes - 1 - uint64(v)) >> 63
			code := uint64(v) + shortCodes&-long
			heads = heads.put(buffer, makeCode(code>>long, k))
			oddBits, oddCount = oddBits<<long|code&long, oddCount+long
		}
		odds = odds.put(oddBuffer, makeCode(oddBits, uint(oddCount)))
		values, sizes = values[len(group):], sizes[len(group):]
	}
	w.close(heads)
	odd.close(odds)
	return nil
}

// ReadSplit fills values with what [Writer.WriteSplit] wrote, taking heads from
// r and last bits from odd. On amd64 with AVX2 it reads eight codes at a time.
// It returns [ErrRange] if a size is 0, or the slices differ in length.
func (r *Reader) ReadSplit(odd *Reader, values, sizes []uint32) error {
	if len(values) != len(sizes) {
		return ErrRange
	}
	if !r.holds(r.offset) || !odd.holds(odd.offset) {
		return io.ErrUnexpectedEOF
	}
	heads, odds := *r, *odd
	// The quick loop leaves the last codes, and those near a buffer's end, to this one.
	for done := readSplitQuickly(&heads, &odds, values, sizes); done < len(values); done++ {
		n := sizes[done]
		if n == 0 {
			return ErrRange
		}
		k := floorLog(n)
		head := Window(heads.buffer, heads.offset) &^ (1<<(64-k) - 1)
		v, length := DecodeFlat(head|Window(odds.buffer, odds.offset)>>k, n)
		values[done], heads.offset = v, heads.offset+uint64(k)
		odds.offset += uint64(length - k)
	}
	if !r.holds(heads.offset) || !odd.holds(odds.offset) {
		return io.ErrUnexpectedEOF
	}
	*r, *odd = heads, odds
	return nil
}

// readSplitGo reads codes until it nears their end, the end of a buffer or a size of
// 0, and returns their number.
func readSplitGo(heads, odd *Reader, values, sizes []uint32) int {
	const (
		group = 32          // codes whose odd bits one load is sure to hold
		reach = 4*group + 8 // bytes that the loads of their heads are sure to stay within
	)
	done := 0
	for ; done+group <= len(values) && heads.offset/8+reach <= uint64(len(heads.buffer)); done += group {
		if odd.offset/8+8 > uint64(len(odd.buffer)) {
			break
		}
		buffer, at := (*[reach]byte)(heads.buffer[heads.offset/8:]), uint(heads.offset%8)
		// A 1 is set below the odd bits, and where it has got to tells how many were used.
		oddBits := (binary.BigEndian.Uint64(odd.buffer[odd.offset/8:]) | 1) << (odd.offset % 8)
		to := (*[group]uint32)(values[done:])
		for i, n := range (*[group]uint32)(sizes[done:]) {
			if n == 0 {
				return done
			}
			k, index := uint(bits.Len64(uint64(n))-1)&31, at/8%(4*group)
			at += k
			power := uint64(1) << k
			head := binary.BigEndian.Uint64(buffer[index:index+8]) >> ((8*index - at) & 63) & (power - 1)
			// beyond is negative for a short code, whose head is its value.
			beyond := head + uint64(n) - 2*power
			long := beyond>>63 - 1 // a mask, 0 or ^0
			to[i], oddBits = uint32(head+(beyond+oddBits>>63)&long), oddBits+oddBits&long
		}
		heads.offset = heads.offset&^7 + uint64(at)
		odd.offset = odd.offset&^7 + uint64(bits.TrailingZeros64(oddBits))
	}
	return done
}
