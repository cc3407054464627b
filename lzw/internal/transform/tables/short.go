package tables

import (
	"encoding/binary"
	"math/bits"
)

// shortPattern writes the commonest cells without a branch: an integer or a decimal
// that fits in a word with its sign and point, with up to eight bytes on either side.
type shortPattern struct {
	limit          uint64 // numbers of a smaller size are short; zero if the pattern is not
	prefix, suffix uint64
	sizes          struct{ prefix, suffix int }
	// The number is a word with its six digits and any point at the top. These
	// masks pick the digits that stay there, and those that make way for the point.
	fraction, whole, point uint64
	// A bit in each of these stops the count of leading and of trailing zeros.
	leading, trailing uint64
	// pointless is the width of the trailing zeros with which the point goes too.
	pointless int64
}

func (p *Pattern) shorten() shortPattern {
	prefix, fraction, suffix, ok := p.decimal()
	places := max(len(fraction)-1, 0)
	if !ok || len(prefix) > 8 || len(suffix) > 8 || p.count > 6 || p.width > 0 || p.optional > places {
		return shortPattern{}
	}
	word := func(text []byte) uint64 {
		var padded [8]byte
		copy(padded[:], text)
		return binary.LittleEndian.Uint64(padded[:])
	}
	s := shortPattern{limit: 1e6, prefix: word(prefix), suffix: word(suffix), fraction: ^uint64(0)}
	s.sizes.prefix, s.sizes.suffix = len(prefix), len(suffix)
	s.leading, s.trailing = 1<<(64-8*p.count), 1<<(63-8*p.optional)
	if s.pointless = -1; places > 0 {
		s.pointless = int64(8 * places)
		s.whole = ^uint64(0) >> (8 * places)
		s.fraction, s.point, s.leading = ^s.whole, uint64(fraction[0]^'0')<<(56-8*places), s.leading>>8
	}
	return s
}

// number returns the text of a short number, from the word's lowest byte, and its length.
func (s *shortPattern) number(n int64) (text uint64, length int) {
	digits := sixDigits(uint32(max(n, -n)))
	dropped := bits.LeadingZeros64(digits|s.trailing) & 56
	if dropped == int(s.pointless) {
		dropped += 8
	}
	text = digits&s.fraction | digits&s.whole>>8 | s.point
	// A minus takes the place of the last leading zero.
	negative := uint64(n >> 63)
	skip := (bits.TrailingZeros64(text|s.leading) - int(negative&8)) & 56
	return (text^'0'*ones)>>skip ^ negative&('0'^'-'), 8 - (skip+dropped)/8
}

// format is [Pattern.format] for a short number.
func (s *shortPattern) format(to *[cellRoom]byte, n int64) int {
	text, length := s.number(n)
	binary.LittleEndian.PutUint64(to[:], s.prefix)
	binary.LittleEndian.PutUint64(to[s.sizes.prefix:], text)
	binary.LittleEndian.PutUint64(to[s.sizes.prefix+length:], s.suffix)
	return s.sizes.prefix + length + s.sizes.suffix
}

// shortBatch holds what number returns, for several.
type shortBatch struct {
	texts   [128]uint64
	lengths [128]int64
}

// formatSome is like [Pattern.formatAll], but takes only the short numbers that come first, and returns how many.
func (s *shortPattern) formatSome(b *shortBatch, room []byte, at int, numbers []int64) (taken, end int) {
	numbers = numbers[:min(len(numbers), len(b.texts))]
	for taken = s.numbers(b, numbers); taken < len(numbers) && s.holds(numbers[taken]); taken++ {
		text, length := s.number(numbers[taken])
		b.texts[taken], b.lengths[taken] = text, int64(length)
	}
	prefix, suffix, before, after := s.prefix, s.suffix, s.sizes.prefix&15, s.sizes.suffix
	for i, text := range b.texts[:taken] {
		if at > len(room) {
			break
		}
		// Each word is written whole, and the next covers what is too much.
		to, length := (*[40]byte)(room[at:at+40]), (before+int(b.lengths[i]))&31
		if before > 0 {
			binary.LittleEndian.PutUint64(to[:], prefix)
		}
		binary.LittleEndian.PutUint64(to[before:], text)
		binary.LittleEndian.PutUint64(to[length:], suffix)
		at += length + after
	}
	return taken, at
}

func (s *shortPattern) holds(n int64) bool { return uint64(max(n, -n)) < s.limit }

// sixDigits returns the decimal digits of a number below 10^6, the last in the highest byte.
func sixDigits(n uint32) uint64 {
	return uint64(threeDigits[n/1000&1023])<<16 | uint64(threeDigits[n%1000&1023])<<40
}

var threeDigits = func() (table [1024]uint32) {
	for n := range uint32(1000) {
		table[n] = n/100 | n/10%10<<8 | n%10<<16
	}
	return table
}()
