package frame

import (
	"encoding/binary"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// Place says where in its stream a record stands.
type Place struct {
	Offset   int64 // original bytes before the record
	Position int64 // compressed bytes before the record
}

// Plus returns the place after records of this original size and this length.
func (p Place) Plus(size, length int) Place {
	return Place{p.Offset + int64(size), p.Position + int64(length)}
}

// FirstPlace is that of a stream's first block.
var FirstPlace = Place{Position: int64(HeaderSize)}

// Sequel tells a reader what the writer did after a part.
type Sequel uint8

// The sequels.
const (
	More  Sequel = iota // it ended the block, and had more data
	Pause               // it flushed, so the next record may be long in coming
	End                 // it closed the stream
)

// Piece describes one payload.
type Piece struct {
	Size        int    // of its original bytes
	At          int    // where its payload starts, counted from the part's marker
	PayloadSize int    // at least 1
	Position    int64  // of its payload in the file, for messages
	Checksum    uint32 // of the block's original bytes, up to the piece's end
	Locator     uint32 // see the function Locator
	HasLocator  bool
}

// End returns where the payload ends, counted as At is.
func (p *Piece) End() int { return p.At + p.PayloadSize }

// Prefix returns the fewest first pieces that hold size original bytes, or else all, and their size.
func Prefix(pieces []Piece, size int) (_ []Piece, total int) {
	for i := range pieces {
		if total >= size {
			return pieces[:i], total
		}
		total += pieces[i].Size
	}
	return pieces, total
}

// Part is the header of a block, or of what a flush added to one.
type Part struct {
	Place             // zero if the part continues a block
	Tag        uint32 // the Checksum of the stream's first part, which tells streams apart
	Version    byte
	Stream     Header // zero if it is not known
	Continues  bool   // it is not the first part of its block
	Stored     bool   // its payloads are the original bytes
	Scheme     byte   // the block's method and parameters; zero if Stored or Continues
	Sequel     Sequel
	Size       int    // of its pieces' original bytes
	Checksum   uint32 // of its last piece
	HeaderSize int
	// PayloadSize is the sum over its pieces.
	PayloadSize int
	Pieces      []Piece
	Dictionary  uint16 // the ID of the one that its block needs; zero if none or Continues
	Compact     bool   // it is a whole compact stream
	Brief       bool   // the header has the short form, which no check covers
}

// CopiesFlag is added to the scheme of a block whose payloads open with lists of far copies.
const CopiesFlag = 0x10

// HasCopies reports whether a block's first part has that flag.
func (p *Part) HasCopies() bool { return p.Version == Version && p.Scheme&0xF0 == CopiesFlag }

// Length returns the size of the part's header and payloads together.
func (p *Part) Length() int { return p.HeaderSize + p.PayloadSize }

// The marker of a full header is 111RRSQQ in binary: the role, whether the part
// is stored, and the sequel.
const (
	fullMarker = 0xE0
	roleMask   = 3 << 3
	storedBit  = 1 << 2
	sequelMask = 3

	// Role 0 begins the stream's first block.
	rolePlaced    = 1 << 3 // begins a later block, and so gives its place
	roleContinued = 2 << 3
)

// The marker of a brief header is its payload's length, or else longBriefMarker
// before that length.
const (
	longBriefMarker = 0x7F
	maxBriefPayload = 4096

	// MaxBriefSize is the most original bytes that this writer gives a brief header, which allows no repair.
	MaxBriefSize = 4096
)

const (
	// maxPieceEntry is the most that a piece adds to a full header, and
	// minPieceEntry the least.
	minPieceEntry = 2 * 4
	maxPieceEntry = minPieceEntry + 3
	maxPlaceSize  = 2*9 + 4

	minBriefLength = 2 + 4 + 1
)

// The bounds of a part's header, and of a block's headers and payloads together.
const (
	MaxPartHeaderSize = 2 + 2 + 2*4 + maxPlaceSize + MaxBlockSize/piece.MaxSize*maxPieceEntry + 4
	MinBlockLength    = 4 + 2*4 + 1
	MaxBlockLength    = MaxBlockSize + 64*MaxParts
)

func isBriefMarker(marker byte) bool { return marker > 0 && marker <= longBriefMarker }

// BeginsBlock reports whether a marker is that of a block's first part.
func BeginsBlock(marker byte) bool {
	return isVersion1Marker(marker) || marker >= fullMarker && marker&roleMask <= rolePlaced
}

// Saves reports whether a part of compressed pieces is shorter than it would be stored.
func (p *Part) Saves() bool {
	length := 1 + varintLen(int64(p.PayloadSize)) + p.PayloadSize
	for _, each := range p.Pieces[:len(p.Pieces)-1] {
		length += varintLen(int64(each.PayloadSize))
	}
	return length < p.Size
}

// AppendTo appends the header. A small flushed part gets a brief one.
func (p *Part) AppendTo(dst []byte) []byte {
	if p.Continues && p.Sequel == Pause && p.Size <= MaxBriefSize && p.PayloadSize <= maxBriefPayload {
		return p.appendBrief(dst)
	}
	start := len(dst)
	dst = append(dst, fullMarker|byte(p.Sequel))
	if p.Stored {
		dst[start] |= storedBit
	} else if !p.Continues {
		dst = append(dst, p.Scheme)
		if namesDictionary(p.Scheme) {
			dst = binary.LittleEndian.AppendUint16(dst, p.Dictionary)
		}
	}
	dst = appendVarint(dst, int64(p.Size))
	if !p.Stored {
		dst = appendVarint(dst, int64(p.PayloadSize))
	}
	if p.Continues {
		dst[start] |= roleContinued
	} else if p.Offset > 0 {
		dst[start] |= rolePlaced
		dst = appendVarint(appendVarint(dst, p.Offset), p.Position)
		dst = binary.LittleEndian.AppendUint32(dst, p.Tag)
	}
	for i, each := range p.Pieces {
		if !p.Stored && i < len(p.Pieces)-1 {
			dst = appendVarint(dst, int64(each.PayloadSize))
		}
		dst = binary.LittleEndian.AppendUint32(dst, each.Checksum)
		dst = binary.LittleEndian.AppendUint32(dst, each.Locator)
	}
	return appendCheck(dst, start)
}

func (p *Part) appendBrief(dst []byte) []byte {
	dst = append(dst, byte(min(p.PayloadSize, longBriefMarker)))
	if p.PayloadSize >= longBriefMarker {
		dst = appendVarint(dst, int64(p.PayloadSize))
	}
	return binary.LittleEndian.AppendUint32(appendVarint(dst, int64(p.Size)), p.Checksum)
}

// Parse reports whether record starts with a sound header, which it reads into p.
func (p *Part) Parse(record []byte) bool {
	f := fields{record: record}
	f.part(p)
	return f.err == nil
}

// part parses a header of any form into p, and reuses the memory of its pieces.
func (f *fields) part(p *Part) {
	*p = Part{Version: Version, Pieces: p.Pieces[:0]}
	switch marker := f.byte(); {
	case isBriefMarker(marker):
		f.briefHeader(p, marker)
	case isVersion1Marker(marker):
		f.version1Header(p, marker)
	default:
		f.fullHeader(p, marker)
	}
	if !p.Continues && p.Offset == 0 {
		p.Place, p.Tag = FirstPlace, p.Checksum
	}
	p.HeaderSize = f.used
	at := p.HeaderSize
	for i := range p.Pieces {
		p.Pieces[i].At = at
		at += p.Pieces[i].PayloadSize
	}
}

func (f *fields) briefHeader(p *Part, marker byte) {
	p.Brief, p.Continues = true, true
	p.Sequel = Pause
	p.PayloadSize = int(marker)
	if marker == longBriefMarker {
		p.PayloadSize = int(f.varint(maxBriefPayload))
		f.reject(p.PayloadSize < longBriefMarker)
	}
	f.atLeast(f.used + min(1+4+p.PayloadSize, 3+4))
	p.Size, p.Checksum = int(f.varint(piece.MaxSize)), f.uint32()
	f.addPiece(p, Piece{Size: p.Size, PayloadSize: p.PayloadSize, Checksum: p.Checksum})
}

func (f *fields) fullHeader(p *Part, marker byte) {
	role := marker & roleMask
	p.Continues = role == roleContinued
	p.Stored = marker&storedBit != 0
	p.Sequel = Sequel(marker & sequelMask)
	f.reject(marker < fullMarker || role > roleContinued || p.Sequel > End)
	f.atLeast(MinBlockLength)
	if !p.Stored && !p.Continues {
		p.Scheme = f.byte()
		f.reject(p.Scheme == 0)
		if namesDictionary(p.Scheme) {
			p.Dictionary = uint16(f.byte()) | uint16(f.byte())<<8
			f.reject(p.Dictionary == 0)
		}
	}
	p.Size = int(f.varint(MaxBlockSize))
	f.reject(p.Size == 0)
	p.PayloadSize = p.Size
	if !p.Stored {
		p.PayloadSize = int(f.varint(MaxBlockLength))
	}
	count := (p.Size + piece.MaxSize - 1) / piece.MaxSize
	f.atLeast(f.used + 4 + min(count*minPieceEntry+p.PayloadSize, count*maxPieceEntry+maxPlaceSize))
	if role == rolePlaced {
		f.place(p)
	}
	for size, payloadSize := p.Size, p.PayloadSize; size > 0 && f.err == nil; {
		each := Piece{Size: min(size, piece.MaxSize), PayloadSize: payloadSize, HasLocator: true}
		if p.Stored {
			each.PayloadSize = each.Size
		} else if each.Size < size {
			each.PayloadSize = int(f.varint(MaxBlockLength))
		}
		each.Checksum, each.Locator = f.uint32(), f.uint32()
		f.addPiece(p, each)
		size -= each.Size
		payloadSize -= each.PayloadSize
		p.Checksum = each.Checksum
	}
	f.check()
}

func (f *fields) addPiece(p *Part, each Piece) {
	f.reject(each.Size == 0 || each.PayloadSize < 1 || each.PayloadSize > piece.MaxPayload(each.Size))
	p.Pieces = append(p.Pieces, each)
}

// place parses the fields that every block but a stream's first has.
func (f *fields) place(p *Part) {
	p.Offset, p.Position = f.varint(maxCount), f.varint(maxCount)
	p.Tag = f.uint32()
	f.reject(p.Offset == 0)
}
