package frame

import (
	"encoding/binary"
	"hash/crc32"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// A compact stream is one piece that needs a dictionary, after a header of 13 or 15 bytes. It has no end.
//
//	narrow  magic | 010 | size-1, 12 bits | length-1, 9 bits                    | dictionary | checksum
//	wide    magic | 011 | scheme, 5 bits  | size-1, 16 bits | length-1, 16 bits | dictionary | checksum
const (
	compactMask, compactMarker = 0xC0, 0x40
	wideFlag                   = 0x20

	narrowHeaderSize, wideHeaderSize = len(Magic) + 3 + 2 + 4, len(Magic) + 5 + 2 + 4
	narrowSizeBits, narrowLengthBits = 12, 9

	// MaxCompactSize is the most original bytes in a compact stream, and MaxCompactLength its greatest length.
	MaxCompactSize   = 1 << 16
	MaxCompactLength = wideHeaderSize + MaxCompactSize
)

// A scheme byte of 001xxxxx says that the block needs a dictionary, whose ID follows.
const (
	DictionaryScheme     = 0x20
	dictionarySchemeMask = 0xE0
)

// compactHeader stands for the header that a compact stream lacks.
var compactHeader = Header{Version: Version, BlockLimit: MaxCompactSize, Preset: true}

// CheckNeeds refuses a block's first part if only one of it and the stream needs a dictionary.
func (h Header) CheckNeeds(first *Part) error {
	if h.Preset != (first.Dictionary != 0) {
		return ErrUnnamedDictionary
	}
	return nil
}

// ErrUnnamedDictionary is the error of CheckNeeds.
var ErrUnnamedDictionary = fault.Because(fault.ErrHeader,
	"a block and its stream disagree on whether there is a dictionary: a newer plzw is needed")

func namesDictionary(scheme byte) bool { return scheme&dictionarySchemeMask == DictionaryScheme }

// isCompact reports whether HeaderSize bytes begin a compact stream. Those that pass as a stream's header do
// not, so a later version may still have any number. Nor do those that would, but for a damaged version.
func isCompact(record []byte) bool {
	if record[4]&compactMask != compactMarker || string(record[:len(Magic)]) != Magic {
		return false
	}
	excess := record[6] ^ byte(piece.Checksum(record[:6]))
	for _, version := range [...]byte{record[4], 1, Version, farVersion, farVersion | baseFlag, layer.HeaderMagic[4]} {
		if excess == checkChanges[record[4]^version] {
			return false
		}
	}
	return true
}

// checkChanges holds what is XORed into a header's check, for each value that is XORed into its version.
var checkChanges = func() (changes [256]byte) {
	// A CRC is linear, so this is the CRC's register, from zero, after that value and a zero byte.
	for value := range changes {
		register := uint32(value)
		for range 2 * 8 {
			register = register>>1 ^ crc32.Castagnoli*(register&1)
		}
		changes[value] = byte(register)
	}
	return changes
}()

// AppendCompact appends the header of a compact stream whose only part is p, if p can be that.
func (p *Part) AppendCompact(dst []byte) (_ []byte, ok bool) {
	if p.Dictionary == 0 || p.Sequel != End || p.Size > MaxCompactSize || p.PayloadSize > p.Size {
		return dst, false
	}
	size, length := p.Size-1, p.PayloadSize-1
	both := size<<narrowLengthBits | length
	header := append(append(dst, Magic...), compactMarker|byte(both>>16), byte(both>>8), byte(both))
	if p.Scheme != DictionaryScheme || size>>narrowSizeBits != 0 || length>>narrowLengthBits != 0 ||
		!isCompact(header[len(dst):]) {
		header = append(header[:len(dst)+len(Magic)],
			compactMarker|wideFlag|p.Scheme&^dictionarySchemeMask,
			byte(size>>8), byte(size), byte(length>>8), byte(length))
	}
	if !isCompact(header[len(dst):]) {
		return dst, false
	}
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint16(header, p.Dictionary), p.Checksum), true
}

func compactHeaderSize(record []byte) int {
	if record[4]&wideFlag != 0 {
		return wideHeaderSize
	}
	return narrowHeaderSize
}

// CompactDictionary returns the ID in the compact stream that record starts with, or 0 if it starts with none.
func CompactDictionary(record []byte) uint16 {
	if len(record) < narrowHeaderSize || len(record) < compactHeaderSize(record) || !isCompact(record) {
		return 0
	}
	return binary.LittleEndian.Uint16(record[compactHeaderSize(record)-2-4:])
}

// ParseCompact reports whether record starts with the header of a compact stream, which it reads into p.
// Nothing but the payload vouches for it.
func (p *Part) ParseCompact(record []byte) bool {
	id := CompactDictionary(record)
	if id == 0 {
		return false
	}
	header := record[:compactHeaderSize(record)]
	both := int(header[4]&^dictionarySchemeMask)<<16 | int(binary.BigEndian.Uint16(header[5:]))
	scheme := byte(DictionaryScheme)
	size, length := 1+both>>narrowLengthBits, 1+both%(1<<narrowLengthBits)
	if len(header) == wideHeaderSize {
		scheme |= byte(both >> 16)
		size, length = 1+both%(1<<16), 1+int(binary.BigEndian.Uint16(header[7:]))
	}
	checksum := binary.LittleEndian.Uint32(header[len(header)-4:])
	*p = Part{
		Version: Version, Scheme: scheme, Dictionary: id, Sequel: End, Compact: true, Stream: compactHeader,
		Size: size, Checksum: checksum, HeaderSize: len(header), PayloadSize: length,
		Pieces: append(p.Pieces[:0], Piece{Size: size, At: len(header), PayloadSize: length, Checksum: checksum}),
	}
	return length <= size
}

// nextCompact is Next in a compact stream, whose header Begin has left unread.
func (r *Reader) nextCompact() (*Part, error) {
	if r.block.Sequel == End {
		return nil, io.EOF
	}
	if err := r.fill(compactHeaderSize(r.ahead), compactHeaderSize(r.ahead)); err != nil {
		return nil, err
	}
	if !r.part.ParseCompact(r.ahead) {
		return nil, r.here().Damage(refusal("the stream's header is damaged"))
	}
	r.passHeader(&r.part)
	return &r.part, nil
}

// A compact stream cannot be found from its end. So a backward walk that meets one lists them from the front.

// compactList holds the compact streams of a file, or of a parity layer, that the walk has not passed.
type compactList struct {
	start   int64 // of the file's or the layer's streams
	listed  bool
	extents []Extent
}

// passStreamOrNote passes the note or the stream, compact or not, that ends at w.end or in the zeros after it.
func (w *backwardWalk) passStreamOrNote(list *compactList) error {
	if w.passCompact(list) {
		return nil
	}
	if passed, err := w.passNote(); passed || err != nil {
		return err
	}
	w.passedStream = true
	end, count := w.end, len(w.extents)
	err := w.passStream()
	if err == nil || list.listed {
		return err
	}
	w.end, w.extents = end, w.extents[:count]
	if listErr := w.listCompact(list); !w.passCompact(list) {
		if len(list.extents) > 0 && listErr != nil {
			return listErr
		}
		return err
	}
	return nil
}

func (w *backwardWalk) passCompact(list *compactList) bool {
	last := len(list.extents) - 1
	if last < 0 || list.extents[last].Position+int64(list.extents[last].Length()) < w.end {
		return false
	}
	w.end, w.passedStream = list.extents[last].Position, true
	w.extents = append(w.extents, list.extents[last])
	list.extents = list.extents[:last]
	return true
}

// listCompact lists the compact streams that begin before w.end, but for those in a layer further in.
func (w *backwardWalk) listCompact(list *compactList) error {
	list.listed = true
	var r Reader
	r.Reset(io.NewSectionReader(w.file, list.start, w.size-list.start))
	for part, err := range r.Parts {
		if err != nil {
			return err
		}
		start := list.start + r.FilePosition(r.consumed) - int64(part.HeaderSize)
		end := start + int64(part.Length())
		if end > w.size {
			return io.ErrUnexpectedEOF
		}
		if part.Compact && r.Parity() == 0 {
			list.extents = append(list.extents, scannedExtent(0, start, part.Size, part.Length()))
		}
		if end >= w.end {
			break
		}
		if err := r.SkipPayloads(); err != nil {
			return err
		}
	}
	return nil
}
