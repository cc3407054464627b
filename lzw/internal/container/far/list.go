package far

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

var errList = fault.Corrupt("a list of copies is malformed, or points outside what came before")

// List is the copies of one piece.
type List struct {
	Sources []Source
	Copies  []Copy // in the order of the piece
	used    []bool // for each source, while the copies are parsed
}

// Source is an earlier block, or a segment of the base.
type Source struct {
	Name
	Extent   int    // no copy reaches beyond this many of its bytes
	Checksum uint32 // of all that the piece copies from it, in order
}

// Name tells which source.
type Name struct {
	InBase bool
	Offset int64 // of the block's original bytes in its stream, or of the segment in the base
}

// Copy is bytes of a piece that are not kept.
type Copy struct {
	At, Length int // in the piece
	Source     int // its number in the list
	From       int // in the source's kept bytes
}

// End returns where the copy ends in the piece.
func (c Copy) End() int { return c.At + c.Length }

func (l *List) reset() { l.Sources, l.Copies = l.Sources[:0], l.Copies[:0] }

// Copied returns the number of bytes in all the copies.
func (l *List) Copied() (sum int) {
	for _, c := range l.Copies {
		sum += c.Length
	}
	return sum
}

// origin is the way in which a copy gives its source.
type origin int

const (
	inStep     origin = iota // as far on from the last copy's source as it is from the last copy
	inLastStep               // likewise, for the one before that which had another step
	nearby                   // a short way from the end of the last copy's source
	anywhere
)

const (
	orderBits   = 4 // of the order of the gaps' and the lengths' Exp-Golomb codes
	maxOrder    = 11
	nearbyOrder = 5
	maxNearby   = 1 << 13 // Beyond it, a distance costs about as much as a place.
)

// recents are the last two copies that differ in step. At first, both are empty ones from source 0.
type recents [2]Copy

func (c Copy) sharesStep(later Copy) bool {
	return c.Source == later.Source && c.From-c.At == later.From-later.At
}

func (r *recents) add(c Copy) {
	if !r[0].sharesStep(c) {
		r[1] = r[0]
	}
	r[0] = c
}

// Append appends the list of a piece in the block at the given offset.
func (l *List) Append(dst []byte, blockOffset int64) []byte {
	dst = binary.AppendUvarint(dst, uint64(len(l.Sources)))
	if len(l.Sources) == 0 {
		return dst
	}
	for _, s := range l.Sources {
		name := 2 * (blockOffset - s.Offset)
		if s.InBase {
			name = 2*(s.Offset/segmentSize) + 1
		}
		dst = binary.AppendUvarint(binary.AppendUvarint(dst, uint64(name)), uint64(s.Extent))
		dst = binary.LittleEndian.AppendUint32(dst, s.Checksum)
	}
	out := bitio.Writer{Payload: dst, Offset: 8 * uint64(len(dst))}
	gapOrder, lengthOrder := l.bestOrders()
	out.Golomb(len(l.Copies)-1, 1)
	out.Bits(gapOrder, orderBits)
	out.Bits(lengthOrder, orderBits)
	var last recents
	for _, c := range l.Copies {
		out.Golomb(c.At-last[0].End(), gapOrder)
		out.Golomb(c.Length-minLength, lengthOrder)
		switch distance := c.From - last[0].From - last[0].Length; {
		case last[0].sharesStep(c):
			out.Unary(int(inStep), int(anywhere))
		case last[1].sharesStep(c):
			out.Unary(int(inLastStep), int(anywhere))
		case c.Source == last[0].Source && -maxNearby < distance && distance < maxNearby:
			out.Unary(int(nearby), int(anywhere))
			out.Golomb(distance<<1^distance>>(bits.UintSize-1), nearbyOrder)
		default:
			out.Unary(int(anywhere), int(anywhere))
			out.Flat(c.Source, len(l.Sources))
			out.Flat(c.From, l.Sources[c.Source].Extent-c.Length+1)
		}
		last.add(c)
	}
	return out.Payload
}

// bestOrders returns the orders that make the gaps and the lengths shortest.
func (l *List) bestOrders() (gapOrder, lengthOrder int) {
	fewestGapBits, fewestLengthBits := math.MaxInt, math.MaxInt
	for order := range maxOrder + 1 {
		var gapBits, lengthBits, end int
		for _, c := range l.Copies {
			gapBits += 2*bits.Len(uint(c.At-end+1<<order)) - order
			lengthBits += 2*bits.Len(uint(c.Length-minLength+1<<order)) - order
			end = c.End()
		}
		if gapBits < fewestGapBits {
			gapOrder, fewestGapBits = order, gapBits
		}
		if lengthBits < fewestLengthBits {
			lengthOrder, fewestLengthBits = order, lengthBits
		}
	}
	return gapOrder, lengthOrder
}

// Parse reads the list that opens a payload, for a piece of size bytes in the block at the given
// offset. It returns the list's length.
func (l *List) Parse(payload []byte, size int, blockOffset int64) (int, error) {
	l.reset()
	used, ok := l.parseSources(payload, size, blockOffset)
	if ok && len(l.Sources) > 0 {
		in := bitio.Reader{Payload: payload, Offset: 8 * uint64(used)}
		ok = l.parseCopies(&in, size) && in.Align() && !in.Overrun()
		used = int(in.Offset / 8)
	}
	if !ok {
		return 0, errList
	}
	return used, nil
}

func (l *List) parseSources(payload []byte, size int, blockOffset int64) (used int, ok bool) {
	ok = true
	varint := func(limit uint64) uint64 {
		value, n := binary.Uvarint(payload[used:])
		if n <= 0 || value > limit || n > 1 && payload[used+n-1] == 0 {
			ok = false
			return 0
		}
		used += n
		return value
	}
	for range varint(uint64(size / minLength)) {
		name, extent := int64(varint(1<<62-1)), int(varint(segmentSize))
		s := Source{Name: Name{Offset: blockOffset - name/2}, Extent: extent}
		if name%2 == 1 {
			s.Name = Name{InBase: true, Offset: name / 2 * segmentSize}
			ok = ok && name/2 < 1<<62/segmentSize
		}
		if !ok || name == 0 || s.Offset < 0 || used+4 > len(payload) {
			return 0, false
		}
		s.Checksum = binary.LittleEndian.Uint32(payload[used:])
		l.Sources, used = append(l.Sources, s), used+4
	}
	return used, ok
}

func (l *List) parseCopies(in *bitio.Reader, size int) bool {
	count := in.Golomb(1) + 1
	gapOrder, lengthOrder := in.Bits(orderBits), in.Bits(orderBits)
	if max(gapOrder, lengthOrder) > maxOrder {
		return false
	}
	l.used = append(l.used[:0], make([]bool, len(l.Sources))...)
	var last recents
	for range count {
		// Each is checked before the sums, which could overflow on 32 bits.
		gap, extra := uint(in.Golomb(gapOrder)), uint(in.Golomb(lengthOrder))
		c := Copy{At: last[0].End() + int(gap), Length: minLength + int(extra)}
		if max(gap, extra) > uint(size) || c.End() > size {
			return false
		}
		switch how := origin(in.Unary(int(anywhere))); how {
		case inStep, inLastStep:
			c.Source, c.From = last[how].Source, last[how].From+c.At-last[how].At
		case nearby:
			folded := in.Golomb(nearbyOrder)
			if folded >= 2*maxNearby {
				return false
			}
			c.Source, c.From = last[0].Source, last[0].From+last[0].Length+(folded>>1^-(folded&1))
		default:
			c.Source = in.Flat(len(l.Sources))
			c.From = in.Flat(max(l.Sources[c.Source].Extent-c.Length+1, 1))
		}
		if c.From < 0 || c.From+c.Length > l.Sources[c.Source].Extent {
			return false
		}
		l.Copies, l.used[c.Source] = append(l.Copies, c), true
		last.add(c)
	}
	// A source is checked only as it is copied from, so one with no copy could claim anything.
	return !slices.Contains(l.used, false)
}
