package layer

import (
	"bytes"
	"encoding/binary"
	"iter"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

const (
	// LabelSize is the start of a packet that follows from the geometry alone.
	LabelSize        = len(packetMagic) + 1 + 4 + 4 + 1
	packetHeaderSize = LabelSize + 4
	packetCheckSize  = 4

	lastFlag = 0x80
)

// Record tells one record from any other.
type Record struct {
	Group
	Digest uint32 // the CRC-32C of the group's data
}

// Packet is a part of a record that can be found and checked on its own.
type Packet struct {
	Record
	Index int
}

// Body returns the places in a packet's bytes for its share of the table and its parity.
func (s Shape) Body(packet []byte) (share, parity []byte) {
	body := packet[packetHeaderSize : s.PacketSize()-packetCheckSize]
	return body[:s.ShareSize:s.ShareSize], body[s.ShareSize:len(body):len(body)]
}

// Seal writes the header and the check around a packet's body.
func (p Packet) Seal(packet []byte) {
	p.appendLabel(packet[:0], p.Index)
	binary.LittleEndian.PutUint32(packet[LabelSize:], p.Digest)
	checked := len(packet) - packetCheckSize
	binary.LittleEndian.PutUint32(packet[checked:], piece.Checksum(packet[:checked]))
}

// HasLabel reports whether the group's record begins with these LabelSize bytes.
func (g Group) HasLabel(label []byte) bool { return bytes.Equal(label, g.appendLabel(nil, 0)) }

func (g Group) appendLabel(dst []byte, index int) []byte {
	kind := byte(g.Percent)
	if g.Last {
		kind |= lastFlag
	}
	dst = append(append(dst, packetMagic...), kind)
	dst = binary.LittleEndian.AppendUint32(dst, uint32(g.Number))
	dst = binary.LittleEndian.AppendUint32(dst, uint32(g.Size))
	return append(dst, byte(index))
}

func parsePacketHeader(ahead []byte) (Packet, bool) {
	if len(ahead) < packetHeaderSize || string(ahead[:len(packetMagic)]) != packetMagic {
		return Packet{}, false
	}
	fields := ahead[len(packetMagic):]
	g := Group{
		Percent: int(fields[0] &^ lastFlag), Last: fields[0]&lastFlag != 0,
		Number: int64(binary.LittleEndian.Uint32(fields[1:])), Size: int(binary.LittleEndian.Uint32(fields[5:])),
	}
	p := Packet{Record{g, binary.LittleEndian.Uint32(ahead[LabelSize:])}, int(fields[9])}
	return p, g.valid() && p.Index < g.Shape().Packets()
}

// Mark is a layer's header, or a packet whose check holds, that a search has found.
type Mark struct {
	Packet   // of a header, only the Percent
	IsHeader bool
	// These are indices into the bytes that were searched.
	At, End int
}

// RecordAt returns where the packet's record starts, if none of it has moved.
func (m Mark) RecordAt() int { return m.At - m.Index*(m.End-m.At) }

// Marks yields the marks in some bytes, in order.
func Marks(p []byte) iter.Seq[Mark] {
	return func(yield func(Mark) bool) {
		var f Finder
		for from := 0; ; {
			m, next, found := f.Next(p, from, true)
			if !found || !yield(m) {
				return
			}
			from = next
		}
	}
}

// Finder searches a damaged file for marks. It is given the file in consecutive steps.
type Finder struct {
	// credit is how many bytes may still be checked in vain. It keeps the time linear
	// in a file that is full of forged packet headers.
	credit int64
}

// creditFloor allows for the few damaged packets that may overlap at any place.
const creditFloor = -1 << 20

// Next returns the first mark in buffer from an index on, and the index after it.
// If there is none, it returns the index at which to go on when buffer has grown.
// With atEnd, it never will.
func (f *Finder) Next(buffer []byte, from int, atEnd bool) (m Mark, next int, found bool) {
	const common = "\x89LZ" // to both magics
	for at := from; ; at++ {
		gap := bytes.Index(buffer[at:], []byte(common))
		if gap < 0 && atEnd {
			return Mark{}, len(buffer), false
		} else if gap < 0 {
			return Mark{}, max(at, len(buffer)-len(common)+1), false
		}
		at += gap
		f.credit = min(f.credit+4*int64(gap+1), 0)
		ahead := buffer[at:]
		if len(ahead) < packetHeaderSize && !atEnd {
			return Mark{}, at, false
		}
		if percent, ok := ParseHeader(ahead); ok {
			m = Mark{IsHeader: true, At: at, End: at + HeaderSize}
			m.Percent = percent
			return m, m.End, true
		}
		p, ok := parsePacketHeader(ahead)
		if !ok || f.credit < creditFloor {
			continue
		}
		size := p.Shape().PacketSize()
		switch checked := size - packetCheckSize; {
		case size > len(ahead) && !atEnd:
			return Mark{}, at, false
		case size > len(ahead):
		case piece.Checksum(ahead[:checked]) == binary.LittleEndian.Uint32(ahead[checked:]):
			return Mark{Packet: p, At: at, End: at + size}, at + size, true
		default:
			f.credit -= int64(size)
		}
	}
}
