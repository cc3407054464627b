package prefix

import (
	"encoding/binary"
	"math/bits"
)

// This file holds the reference decoder's fields, sequences and filters.

type bitReader struct {
	payload []byte
	at, end int
}

func (r *bitReader) number(width int) (value int) {
	for range width {
		require(r.at < r.end)
		value = value<<1 | int(r.payload[r.at/8]>>(7-r.at%8)&1)
		r.at++
	}
	return value
}

func (r *bitReader) unary(limit int) (zeros int) {
	for zeros < limit && r.number(1) == 0 {
		zeros++
	}
	return zeros
}

func (r *bitReader) golomb(order int) int {
	zeros := r.unary(20)
	require(zeros < 20)
	return 1<<(zeros+order) + r.number(zeros+order) - 1<<order
}

func (r *bitReader) flat(n int) int { return r.splitFlat(r, n) }

// splitFlat reads a flat code whose last bit, if it is a long one, comes from odd.
func (r *bitReader) splitFlat(odd *bitReader, n int) int {
	require(n > 0)
	k := bits.Len(uint(n)) - 1
	head, shortCodes := r.number(k), 2<<k-n
	if head < shortCodes {
		return head
	}
	return 2*head + odd.number(1) - shortCodes
}

func (r *bitReader) numbers(code *[256]int, count int) []int {
	numbers := r.sequence(code, count)
	for i := range numbers {
		if numbers[i] == 255 {
			numbers[i] += r.golomb(7)
			require(numbers[i] <= 1<<18)
		}
	}
	return numbers
}

func (r *bitReader) sequence(code *[256]int, count int) []int {
	symbols := make([]int, count)
	for rest := symbols; len(rest) > 0; {
		size := min(len(rest), 1024*(1+r.flat((len(rest)+1023)/1024)))
		r.section(code, rest[:size])
		rest = rest[size:]
	}
	return symbols
}

func (r *bitReader) section(code *[256]int, symbols []int) {
	switch r.unary(3) {
	case 1:
		r.newCode(code)
	case 2:
		only := r.number(8)
		for i := range symbols {
			symbols[i] = only
		}
		return
	case 3:
		require(r.number(-r.at&7) == 0)
		for i := range symbols {
			symbols[i] = r.number(8)
		}
		return
	}
	var laneSizes []int
	if len(symbols) >= 256 && r.number(1) == 1 {
		for range 7 {
			laneSizes = append(laneSizes, r.number(bits.Len(uint((len(symbols)+7)/8*11))))
		}
	}
	symbolOf := map[string]int{}
	for symbol, word := range codewords(code) {
		symbolOf[word] = symbol
	}
	for lane := range len(laneSizes) + 1 {
		start := r.at
		for i := lane; i < len(symbols); i += len(laneSizes) + 1 {
			word, known := make([]byte, 0, 11), false
			for !known {
				word = append(word, '0'+byte(r.number(1)))
				symbols[i], known = symbolOf[string(word)]
			}
		}
		require(lane == len(laneSizes) || r.at-start == laneSizes[lane])
	}
}

func (r *bitReader) newCode(code *[256]int) {
	old, rice := *code, r.number(1)
	*code = [256]int{}
	used := 0
	for symbol := 0; used < 2048; {
		symbol += min(used, 1) + r.golomb(0)
		for range 1 + r.golomb(1) {
			require(symbol < 256)
			folded := r.unary(21) << rice
			folded += r.number(rice)
			length := old[symbol]
			if length == 0 {
				length = 11
			}
			if folded%2 == 0 {
				length += folded / 2
			} else {
				length -= (folded + 1) / 2
			}
			require(1 <= length && length <= 11)
			code[symbol], used, symbol = length, used+2048>>length, symbol+1
		}
	}
	require(used == 2048)
}

// signed returns the low bits of value as a two's complement number.
func signed(value uint32, width int) uint32 { return uint32(int32(value<<(32-width)) >> (32 - width)) }

func undoX86(code []byte, start int) {
	for at := 0; at+1 < len(code); {
		switch {
		case code[at] == 0xE8:
			at++
		case code[at]&0xF9 == 0x89 && code[at+1]&0xC7 == 0x05:
			at += 2
		default:
			at++
			continue
		}
		if at+4 <= len(code) && (code[at+3] == 0 || code[at+3] == 0xFF) {
			binary.LittleEndian.PutUint32(code[at:], signed(binary.LittleEndian.Uint32(code[at:])-uint32(start+at), 25))
		}
		at += 4
	}
}

func undoARM64(code []byte, start, alignment int) {
	for at := 0; at+4 <= len(code); at++ {
		word, position := binary.LittleEndian.Uint32(code[at:]), uint32(start+at)
		if (start+at)%4 != alignment {
			continue
		}
		pages := signed(word>>5<<2|word>>29&3, 21)
		if word>>26 == 0b100101 {
			word = 0b100101<<26 | (word-position/4)%(1<<26)
		} else if word&0x9F000000 == 0x90000000 && pages == signed(pages, 18) {
			pages = signed(pages-position/4096, 18) % (1 << 21)
			word = word&0x9F00001F | pages%4<<29 | pages/4<<5
		}
		binary.LittleEndian.PutUint32(code[at:], word)
	}
}
