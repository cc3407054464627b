// Package frame is the container: a stream's header, the headers of its blocks,
// and the trailers that index and end it. It knows no dictionary.
// docs/format/container.md is the specification.
//
// A stream is a list of blocks, each with a dictionary of its own. A block is
// written in one part, or in one for each flush. A part is a header and the
// payloads of its pieces, and a piece is the unit that a checksum covers.
package frame

import (
	"fmt"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// Fixed facts of the format.
const (
	Magic      = layer.StreamMagic
	HeaderSize = len(Magic) + 3

	// Version is the one that is written. Version 1 is read too.
	Version = 2

	MinBlockSize = 1 << minBlockLog
	MaxBlockSize = 1 << maxBlockLog

	minBlockLog = 10
	maxBlockLog = 24

	// presetFlag, in the block limit's byte, marks a stream whose blocks need a preset
	// dictionary. They are at most half as large, to leave room for it.
	presetFlag = 0x80

	// farVersion, in the header, is Version with far copies. The block limit shares its byte with the window.
	farVersion   = 3
	baseFlag     = 0x80 // in the version's byte
	minWindowLog = 16
)

var errNoMagic = fault.Because(fault.ErrHeader, "not a plzw stream")

// Header is what a stream's first HeaderSize bytes say.
type Header struct {
	Version    byte
	BlockLimit int   // the most original bytes in a block, not counting far copies
	Window     int64 // a power of two; 0 if the stream has no far copies
	NeedsBase  bool
	Base       *BaseInfo // from a note before the header, if there is one
	Preset     bool      // its blocks need a dictionary
}

// AppendTo appends the header's bytes.
func (h Header) AppendTo(dst []byte) []byte {
	start := len(dst)
	dst = append(dst, Magic...)
	version, limits := h.Version, byte(bits.Len(uint(h.BlockLimit-1)))
	if h.Window > 0 {
		version, limits = farVersion, byte(bits.Len64(uint64(h.Window-1))-minWindowLog)<<4|(limits-minBlockLog)
	}
	if h.Preset {
		limits |= presetFlag
	}
	if h.NeedsBase {
		version |= baseFlag
	}
	dst = append(dst, version, limits)
	return append(dst, byte(piece.Checksum(dst[start:])))
}

// ParseHeader undoes AppendTo.
func ParseHeader(record []byte) (Header, error) {
	if string(record[:len(Magic)]) != Magic {
		return Header{}, errNoMagic
	}
	version, blockLog := record[4], record[5]
	var h Header
	if version&^baseFlag == farVersion {
		h.Window, h.NeedsBase = 1<<(minWindowLog+blockLog>>4), version&baseFlag != 0
		version, blockLog = Version, minBlockLog+blockLog&15
	} else {
		blockLog, h.Preset = blockLog&^presetFlag, blockLog&presetFlag != 0
	}
	switch {
	case version < 1 || version > Version:
		// Another version may lay out its check differently, so the check proves nothing.
		return Header{}, refusal("format version %d: a newer plzw is needed, or the header is damaged", version)
	case record[6] != byte(piece.Checksum(record[:6])):
		return Header{}, refusal("the stream's header is damaged")
	case h.Preset && (version != Version || blockLog == maxBlockLog):
		return Header{}, refusal("the stream has a preset dictionary of a kind for which a newer plzw is needed")
	case blockLog < minBlockLog || blockLog > maxBlockLog:
		return Header{}, refusal("block size 2^%d is outside the limits of 1 KiB to 16 MiB: a newer plzw is needed",
			blockLog)
	}
	h.Version, h.BlockLimit = version, 1<<blockLog
	return h, nil
}

// SizeLimit returns the most original bytes in a block.
func (h Header) SizeLimit() int {
	if h.Window > 0 {
		return MaxBlockSize
	}
	return h.BlockLimit
}

// Fits reports whether a block that begins with this part may stand in the stream.
func (h Header) Fits(first *Part) bool {
	return first.Version == h.Version && first.HasCopies() == (h.Window > 0)
}

// Informs reports whether a block that begins with this part has a use for h as its Stream.
func (h Header) Informs(first *Part) bool { return h.Window > 0 && first.HasCopies() }

func refusal(format string, values ...any) error {
	return fault.Because(fault.ErrHeader, fmt.Sprintf(format, values...))
}

// The check has only eight bits. It misses one change of the version, and one of the block limit.
const unseenVersionChange, unseenLimitChange = 0xCF, 0x5D

// IsIntact reports whether a header has the magic and a good check. If ParseHeader refuses it, it is then the
// work of a newer writer. But none will write what one unseen change would make of a header that is valid today.
func IsIntact(record []byte) bool {
	if string(record[:len(Magic)]) != Magic || record[6] != byte(piece.Checksum(record[:6])) {
		return false
	}
	isValid := func(versionChange, limitChange byte) bool {
		_, err := parseChanged(record, versionChange, limitChange)
		return err == nil
	}
	return isValid(0, 0) || !isValid(unseenVersionChange, 0) && !isValid(0, unseenLimitChange)
}

// Twin returns the other header that has the same check, if that is valid, as it may be with far copies.
func (h Header) Twin() (_ Header, ok bool) {
	twin, err := parseChanged(h.AppendTo(nil), 0, unseenLimitChange)
	return twin, err == nil
}

func parseChanged(record []byte, versionChange, limitChange byte) (Header, error) {
	return ParseHeader(append([]byte(Magic), record[4]^versionChange, record[5]^limitChange, record[6]))
}
