package lzw

import (
	"bufio"
	"errors"
	"io"

	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/method/preset"
)

// Kind is what [Identify] takes an input for.
type Kind uint8

// The kinds of input. A later version may know more.
const (
	// KindOther is anything else, such as an empty input or a .Z file.
	KindOther Kind = iota
	// KindCompressed begins with [Magic], or ends inside it.
	KindCompressed
	// KindDamaged is compressed data with a damaged Magic, which [Recover] can read.
	KindDamaged
	// KindDictionary is what [Train] makes.
	KindDictionary
)

// Identify tells what r holds by its first bytes, and consumes none. It waits for more than four
// only if they resemble [Magic]. The error is one of r, and never io.EOF.
func Identify(r *bufio.Reader) (Kind, error) {
	head, err := r.Peek(len(Magic))
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return KindOther, err
	case len(head) > 0 && string(head) == Magic[:len(head)]:
		return KindCompressed, nil
	case err != nil || !frame.ResemblesMagic(head):
		return KindOther, nil
	}
	head, err = r.Peek(min(frame.EvidenceSize, r.Size()))
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return KindOther, err
	case preset.HasMagic(head):
		return KindDictionary, nil
	case frame.HasDamagedMagic(head):
		return KindDamaged, nil
	}
	return KindOther, nil
}
