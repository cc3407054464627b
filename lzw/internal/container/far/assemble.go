package far

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// Blocks gives the kept bytes of a stream's earlier blocks.
type Blocks interface {
	// ReadKept fills p from a source that has at least its Extent of them.
	ReadKept(p []byte, s *Source, from int) error
}

// Assembler makes a piece's original bytes.
type Assembler struct {
	Base io.ReaderAt // may be nil
	List
	// Bytes is the piece. A copy's share is undefined until Fill has passed for its source.
	Bytes []byte

	buffer []byte
	// first and next link the copies of each source. They count from 1, and a 0 ends the chain.
	first, next []int32
	made        []bool // for each source

	otherFits bool // the last copy from a base of TwoForms was from its Other
}

// AssemblerMemory is the most bytes that an Assembler holds: a piece, and a list that is all sources.
const AssemblerMemory = 4 << 20

// Begin puts the kept bytes in their places.
func (a *Assembler) Begin(r Recipe) error {
	if _, err := a.Parse(r.List, r.Size, r.BlockOffset); err != nil {
		return err
	}
	if len(a.Copies) == 0 {
		a.Bytes = r.Kept
		return nil
	}
	a.buffer = slices.Grow(a.buffer[:0], r.Size)[:r.Size]
	a.Bytes = a.buffer
	end, kept := 0, r.Kept
	for _, c := range a.Copies {
		kept, end = kept[copy(a.Bytes[end:c.At], kept):], c.End()
	}
	copy(a.Bytes[end:], kept)

	a.first = append(a.first[:0], make([]int32, len(a.Sources))...)
	a.made = append(a.made[:0], make([]bool, len(a.Sources))...)
	a.next = append(a.next[:0], make([]int32, len(a.Copies))...)
	for i, c := range slices.Backward(a.Copies) {
		a.next[i], a.first[c.Source] = a.first[c.Source], int32(i+1)
	}
	return nil
}

// Fill makes and checks all the copies from one source, unless they are made.
func (a *Assembler) Fill(source int, blocks Blocks) error {
	if a.made[source] {
		return nil
	}
	forms, ok := a.Base.(TwoForms)
	if !ok || !a.Sources[source].InBase {
		return a.fill(source, blocks, a.Base)
	}
	if a.otherFits && a.fill(source, blocks, forms.Other) == nil {
		return nil
	}
	err := a.fill(source, blocks, forms.ReaderAt)
	a.otherFits = err != nil && a.fill(source, blocks, forms.Other) == nil
	if a.otherFits {
		return nil
	}
	return err
}

func (a *Assembler) fill(source int, blocks Blocks, base io.ReaderAt) error {
	s, checksum := &a.Sources[source], uint32(0)
	for link := a.first[source]; link > 0; link = a.next[link-1] {
		c := a.Copies[link-1]
		to := a.Bytes[c.At:c.End()]
		var err error
		if s.InBase {
			err = readBase(base, to, s.Offset+int64(c.From))
		} else {
			err = blocks.ReadKept(to, s, c.From)
		}
		if err != nil {
			return err
		}
		checksum = piece.ExtendChecksum(checksum, to)
	}
	switch {
	case checksum == s.Checksum:
		a.made[source] = true
		return nil
	case s.InBase:
		return errWrongBase // The list has passed its piece's checksum, so the fault is the base's.
	}
	return fault.ErrChecksum
}

// FillAll makes all the copies that it can. It returns an error of the base or of I/O, or else the first damage.
func (a *Assembler) FillAll(blocks Blocks) (damage error) {
	for source := range a.Sources {
		err := a.Fill(source, blocks)
		if err != nil && !IsDamage(err) {
			return err
		}
		damage = cmp.Or(damage, err)
	}
	return damage
}

// Made reports whether Fill has passed for a copy's source.
func (a *Assembler) Made(c Copy) bool { return a.made[c.Source] }

func readBase(base io.ReaderAt, p []byte, position int64) error {
	if base == nil {
		return ErrNoBase
	}
	_, err := fault.CheckedReadAt(base, p, position)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errWrongBase
	} else if err != nil {
		return readingBase(err)
	}
	return nil
}

// IsDamage reports whether an error of Fill is the stream's own, and not one of the base or of I/O.
func IsDamage(err error) bool {
	return err == ErrNoSource || err == fault.ErrChecksum //nolint:errorlint // Fill returns them as they are.
}
