package frame

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// This file judges a damaged header: whether it is one of ours, and what it may have said.

// EvidenceSize is how many bytes HasDamagedMagic wants. So many random ones are never text.
const EvidenceSize = 32

// ResemblesMagic reports whether head starts with a magic of which some byte is right.
func ResemblesMagic(head []byte) bool { return wrongInMagic(head) < len(Magic) }

// HasDamagedMagic reports whether head, which lacks the magic, is the start of a file that had it.
func HasDamagedMagic(head []byte) bool {
	if len(head) <= len(Magic) || !ResemblesMagic(head) {
		return false
	}
	mended := append([]byte(Magic), head[len(Magic):]...)
	if wrongInMagic(head) > 1 {
		return passesCheck(mended)
	}
	// Versions count up from 1, and text such as " LZW is" has no byte so low. A compact stream has a letter there.
	version := head[len(Magic)] &^ baseFlag
	return version > 0 && version < '\t' || new(Part).ParseCompact(mended) && !isText(head)
}

func wrongInMagic(head []byte) (count int) {
	for i := range len(Magic) {
		if i >= len(head) || head[i] != Magic[i] {
			count++
		}
	}
	return count
}

// passesCheck reports whether record starts with the valid header of a stream, a parity layer or a note.
func passesCheck(record []byte) bool {
	if len(record) < HeaderSize {
		return false
	}
	_, err := ParseHeader(record)
	_, isLayer := layer.ParseHeader(record)
	return err == nil || isLayer || bytes.HasPrefix(record, []byte(NotePrefix))
}

// isText reports whether head is printable UTF-8, which may be cut inside a character.
func isText(head []byte) bool {
	isBinary := func(r rune) bool { return r == utf8.RuneError || unicode.IsControl(r) && !unicode.IsSpace(r) }
	first := bytes.IndexFunc(head, isBinary)
	return first < 0 || !utf8.FullRune(head[first:])
}

// The limits that the levels give a stream, unless they are told otherwise.
const (
	minUsualBlockLimit             = 1 << 20
	minUsualWindow, maxUsualWindow = 16 << 20, 128 << 20
)

// IsUsualFor reports whether h has such limits, and would end the first block where it ends.
func (h Header) IsUsualFor(first *Part) bool {
	if first.Sequel == More && first.Size <= h.BlockLimit/2 {
		return false
	}
	usualWindow := h.Window == 0 || h.Window >= minUsualWindow && h.Window <= maxUsualWindow
	return usualWindow && h.BlockLimit >= minUsualBlockLimit
}

// Admits is like Fits, and checks all else that a block's first part tells of its stream.
func (h Header) Admits(first *Part) bool {
	return h.Fits(first) && first.Size <= h.SizeLimit() && h.CheckNeeds(first) == nil
}
