package far

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

// The errors of a base.
var (
	ErrBase      = errors.New("lzw: missing or wrong base") // Package lzw documents it.
	ErrNoBase    = fault.Because(ErrBase, "the stream is a patch, and needs the file that it was made from")
	errWrongBase = fault.Because(ErrBase, "this base is not the file that the patch was made from")
)

// TwoForms is a base that is read as the original of a compressed file. A patch may
// have been made against the Other form too, which is that file's own bytes.
type TwoForms struct {
	io.ReaderAt
	Other io.ReaderAt
}

const (
	basePageSize = 16 << 10
	basePages    = 512
)

// base lets a Finder read a file of any size, through a cache.
type base struct {
	file  io.ReaderAt
	size  int64
	pages [basePages]struct {
		start int64
		bytes []byte
	}
	err error // the first; a page that failed holds anything
}

func (b *base) reset(file io.ReaderAt) {
	b.file = file
	b.size, b.err = 0, nil
	for i := range b.pages {
		b.pages[i].start = -1
	}
	if file != nil {
		var err error
		b.size, err = fault.ProbeSize(file)
		b.fail(err)
	}
}

func (b *base) fail(err error) {
	if b.err == nil && err != nil {
		b.err = readingBase(err)
	}
}

// readingBase does not wrap a short read, which would pass for a cut stream.
func readingBase(err error) error {
	if err == io.ErrUnexpectedEOF { //nolint:errorlint // ReadAt returns it as it is.
		return fault.Because(ErrBase, "the base is too short")
	}
	// Nor may the damage of a compressed base pass for the patch's.
	if errors.Is(err, fault.ErrChecksum) || errors.Is(err, fault.ErrCorrupt) {
		return fault.Because(ErrBase, "this copy of the base is damaged ("+strings.TrimPrefix(err.Error(), "lzw: ")+")")
	}
	return fmt.Errorf("lzw: reading the base: %w", err)
}

func (b *base) page(place int64) (page []byte, at int) {
	cached, start := &b.pages[place/basePageSize%basePages], place&^(basePageSize-1)
	if cached.start != start {
		if cached.bytes == nil {
			cached.bytes = make([]byte, basePageSize)
		}
		cached.start, cached.bytes = start, cached.bytes[:min(basePageSize, b.size-start)]
		_, err := fault.CheckedReadAt(b.file, cached.bytes, start)
		b.fail(err)
	}
	return cached.bytes, int(place - start)
}

// sourceAt returns the segment that holds a place, or an empty source.
func (b *base) sourceAt(place int64) placedSource {
	if place < 0 || place >= b.size {
		return placedSource{}
	}
	start := place &^ (segmentSize - 1)
	return placedSource{b, Name{true, start}, start, start, min(start+segmentSize, b.size)}
}
