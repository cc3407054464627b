package pattern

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
	prefix, suffix := p.ends()
	fraction, ok := p.fraction()
	decimals := max(len(fraction)-1, 0)
	if !ok || len(prefix) > 8 || len(suffix) > 8 || p.count > 6 || p.width > 0 || p.optional > decimals {
		return shortPattern{}
	}
	s := shortPattern{limit: 1e6, prefix: word(prefix), suffix: word(suffix), fraction: ^uint64(0), pointless: -1}
	s.sizes.prefix, s.sizes.suffix = len(prefix), len(suffix)
	s.leading, s.trailing = 1<<(64-8*p.count), 1<<(63-8*p.optional)
	if decimals > 0 {
		s.pointless = int64(8 * decimals)
		s.whole = ^uint64(0) >> (8 * decimals)
		s.fraction = ^s.whole
		s.point = uint64(fraction[0]^'0') << (56 - 8*decimals)
		s.leading >>= 8
	}
	return s
}

// word returns the first eight bytes of a text, from the word's lowest.
func word(text []byte) uint64 {
	var padded [8]byte
	copy(padded[:], text)
	return binary.LittleEndian.Uint64(padded[:])
}

// number returns the text of a short number, from the word's lowest byte, and its length.
func (s *shortPattern) number(n int64) (text uint64, length int) {
	digits := sixDigits(uint32(abs(n)))
	dropped := bits.LeadingZeros64(digits|s.trailing) & 56
	if dropped == int(s.pointless) {
		dropped += 8
	}
	text = digits&s.fraction | digits&s.whole>>8 | s.point
	// A minus takes the place of the last leading zero.
	negative := uint64(n >> 63)
	skip := (bits.TrailingZeros64(text|s.leading) - int(negative&8)) & 56
	return (text^asciiZeros)>>skip ^ negative&('0'^'-'), 8 - (skip+dropped)/8
}

// format is [Pattern.Format] for a short number.
func (s *shortPattern) format(to *[Room]byte, n int64) int {
	text, length := s.number(n)
	binary.LittleEndian.PutUint64(to[:], s.prefix)
	binary.LittleEndian.PutUint64(to[s.sizes.prefix:], text)
	binary.LittleEndian.PutUint64(to[s.sizes.prefix+length:], s.suffix)
	return s.sizes.prefix + length + s.sizes.suffix
}

// Batch is working room for [Pattern.FormatAll]. It holds the texts of several short numbers.
type Batch struct {
	texts   [128]uint64
	lengths [128]int64
}

// formatSome is like [Pattern.FormatAll], but takes only the short numbers that come first, and returns how many.
func (s *shortPattern) formatSome(b *Batch, room []byte, at int, numbers []int64) (taken, end int) {
	numbers = numbers[:min(len(numbers), len(b.texts))]
	for taken = s.numbers(b, numbers); taken < len(numbers) && s.holds(numbers[taken]); taken++ {
		text, length := s.number(numbers[taken])
		b.texts[taken], b.lengths[taken] = text, int64(length)
	}
	prefix, suffix := s.prefix, s.suffix
	before, after := s.sizes.prefix&15, s.sizes.suffix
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

func (s *shortPattern) holds(n int64) bool { return abs(n) < s.limit }
