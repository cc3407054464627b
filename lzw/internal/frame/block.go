package frame

import "encoding/binary"

// Place says where in its stream a record stands.
type Place struct {
	Offset   int64 // original bytes before the record
	Position int64 // compressed bytes before the record
}

var firstPlace = Place{Position: int64(HeaderSize)}

// Sequel tells a reader what the writer did after a block.
type Sequel uint8

// The sequels.
const (
	More  Sequel = iota // it had more data
	Pause               // it flushed, so the next record may be long in coming
	End                 // it closed the stream
)

// A block's marker is blockMarker + 2*Sequel + placedBit.
const (
	blockMarker = 0xB0
	placedBit   = 1 // set in all but a stream's first block

	maxBlockHeaderSize = 2 + 2*4 + 2*9 + 3*4
	minFramedSize      = 4 + 2*4 + 1
)

func isBlockMarker(marker byte) bool {
	return marker >= blockMarker && marker <= blockMarker+2*byte(End)+placedBit
}

// Block is a block's header.
type Block struct {
	Place
	Tag         uint32 // the Checksum of the stream's first block; tells streams apart
	Sequel      Sequel
	Scheme      byte // the method and its parameters
	Size        int  // of the original bytes
	PayloadSize int
	Checksum    uint32 // of the original bytes
}

// FramedSize returns the size of the block's header and payload together.
func (b Block) FramedSize() int {
	size := 2 + varintLen(int64(b.Size)) + varintLen(int64(b.Size-b.PayloadSize)) + 8
	if b.Offset > 0 {
		size += varintLen(b.Offset) + varintLen(b.Position) + 4
	}
	return size + b.PayloadSize
}

// next returns the place of the record after the block.
func (b Block) next() Place {
	return Place{b.Offset + int64(b.Size), b.Position + int64(b.FramedSize())}
}

func (b Block) appendTo(dst []byte) []byte {
	start := len(dst)
	dst = append(dst, blockMarker+2*byte(b.Sequel), b.Scheme)
	dst = appendVarint(dst, int64(b.Size))
	dst = appendVarint(dst, int64(b.Size-b.PayloadSize))
	if b.Offset > 0 {
		dst[start] += placedBit
		dst = appendVarint(dst, b.Offset)
		dst = appendVarint(dst, b.Position)
		dst = binary.LittleEndian.AppendUint32(dst, b.Tag)
	}
	dst = binary.LittleEndian.AppendUint32(dst, b.Checksum)
	return appendCheck(dst, start)
}

// block parses a block's header.
func (f *fields) block() Block {
	marker := f.byte()
	f.reject(!isBlockMarker(marker))
	b := Block{Place: firstPlace, Sequel: Sequel(marker-blockMarker) / 2, Scheme: f.byte()}
	b.Size = int(f.varint(MaxBlockSize))
	b.PayloadSize = b.Size - int(f.varint(int64(b.Size-1)))
	if marker&placedBit != 0 {
		b.Offset, b.Position, b.Tag = f.varint(maxCount), f.varint(maxCount), f.uint32()
		f.reject(b.Offset == 0)
	}
	b.Checksum = f.uint32()
	if b.Offset == 0 {
		b.Tag = b.Checksum
	}
	f.check()
	return b
}

// Mask hides a payload, or reveals a hidden one. Without it, a plzw file
// stored inside a block would show its own records to a search for the next
// good block.
func Mask(payload []byte, checksum uint32) {
	key := uint64(checksum|0x01010101) * (1<<32 + 1)
	for ; len(payload) >= 32; payload = payload[32:] {
		binary.LittleEndian.PutUint64(payload, binary.LittleEndian.Uint64(payload)^key)
		binary.LittleEndian.PutUint64(payload[8:], binary.LittleEndian.Uint64(payload[8:])^key)
		binary.LittleEndian.PutUint64(payload[16:], binary.LittleEndian.Uint64(payload[16:])^key)
		binary.LittleEndian.PutUint64(payload[24:], binary.LittleEndian.Uint64(payload[24:])^key)
	}
	for i := range payload {
		payload[i] ^= byte(key >> (i % 4 * 8))
	}
}
