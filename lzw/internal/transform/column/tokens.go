package column

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// A token is a byte that gives an error's zigzag code roughly, as a float's exponent
// and first digits would. The code's low bits are noise, and are kept raw.
// So a Huffman code for the tokens suits errors of any size.
//
//	token       code
//	0 to 63     the token itself
//	64 to 247   (4 + token%4) << width, plus raw bits of width token/4 - 12
//	248         64 raw bits
const (
	exactTokens = 64
	wideToken   = 248
)

// tokenOf returns a code's token, and the number of raw bits that go with it.
func tokenOf(z uint64) (token byte, width uint) {
	// The mask picks one of the first two rows. A branch would often be a coin toss.
	width = uint(bits.Len64(z|1)-3) & uint(-int64(z>>6)>>63)
	if width > wideToken/4-13 {
		return wideToken, 64
	}
	return firstTokens[width] + byte(z>>width), width
}

// firstTokens holds what to add to a code's leading digits, by the width of the rest.
var firstTokens = func() (table [wideToken/4 - 12]byte) {
	for width := 4; width < len(table); width++ {
		table[width] = byte(4*(width+12) - 4)
	}
	return table
}()

// meanings holds each token's least code, and the width and mask of its raw bits.
var meanings = func() (table struct {
	least, mask [256]uint64
	width       [256]uint8
}) {
	for token := range wideToken {
		table.least[token] = uint64(token)
		if width := token/4 - 12; token >= exactTokens {
			table.least[token], table.width[token] = uint64(4+token%4)<<width, uint8(width)
			table.mask[token] = 1<<width - 1
		}
	}
	return table
}()

// splitTokens fills tokens, and appends the raw bits to raw, from each byte's least significant.
func splitTokens(tokens, raw []byte, errors []int64) []byte {
	const batch = 1024
	var pending uint64 // the bits of the unfinished byte
	var count uint
	for len(errors) > 0 {
		n, at := min(len(errors), batch), len(raw)
		raw = slices.Grow(raw, 8*n+16)[:at+8*n+16]
		for i, e := range errors[:n] {
			z := zigzag(e)
			token, width := tokenOf(z)
			tokens[i] = token
			if width == 64 {
				binary.LittleEndian.PutUint64(raw[at:], pending|z<<count)
				pending, at = z>>(64-count), at+8
				continue
			}
			pending |= z & meanings.mask[token] << (count & 7)
			binary.LittleEndian.PutUint64(raw[at:], pending)
			count += width
			pending >>= count & 56
			at, count = at+int(count/8), count%8
		}
		tokens, errors = tokens[n:], errors[n:]
		raw = raw[:at]
	}
	if count > 0 {
		raw = append(raw, byte(pending))
	}
	return raw
}

// joinTokens undoes splitTokens, and returns how many raw bits it took, or false if
// a token is invalid. raw may have further bytes. Those past its end read as zeros.
func joinTokens(errors []int64, tokens, raw []byte) (taken uint, ok bool) {
	for done := 0; done < len(tokens); {
		var n int
		n, taken = joinMany(errors[done:], tokens[done:], raw, taken)
		// Where vectors stop at once, the errors are large, and the plain loop keeps them for a while.
		done += n
		end := min(done+8+248*(1-min(n, 1)), len(tokens))
		n, taken = joinUsual(errors[done:end], tokens[done:end], raw, taken)
		done += n
		if done == end {
			continue
		}
		var window [16]byte
		copy(window[:], raw[min(taken/8, uint(len(raw))):])
		z := binary.LittleEndian.Uint64(window[:])>>(taken%8) | uint64(window[8])<<(64-taken%8)
		switch token := tokens[done]; {
		case token < wideToken:
			z, taken = meanings.least[token]|z&meanings.mask[token], taken+uint(meanings.width[token])
		case token == wideToken:
			taken += 64
		default:
			return 0, false
		}
		errors[done], done = unzigzag(z), done+1
	}
	return taken, true
}

// joinUsual stops at a wide token, or near the end of raw.
func joinUsual(errors []int64, tokens, raw []byte, taken uint) (done int, _ uint) {
	errors = errors[:len(tokens)]
	for i, token := range tokens {
		at := taken / 8
		if token >= wideToken || at+8 > uint(len(raw)) {
			return i, taken
		}
		z := meanings.least[token] | binary.LittleEndian.Uint64(raw[at:at+8])>>(taken%8)&meanings.mask[token]
		errors[i], taken = unzigzag(z), taken+uint(meanings.width[token])
	}
	return len(tokens), taken
}
