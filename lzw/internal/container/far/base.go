package far

import (
	"fmt"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// The errors of a base.
var (
	ErrNoBase    = fault.Because(fault.ErrBase, "the stream is a patch, and needs the file that it was made from")
	errWrongBase = fault.Because(fault.ErrBase, "this base is not the file that the patch was made from")
)

// Size returns the size of a file, which it finds by reading single bytes.
func Size(file io.ReaderAt) (int64, error) {
	var probe [1]byte
	var failure error
	has := func(count int64) bool {
		_, err := frame.ReadAt(file, probe[:], count-1)
		if err != nil && err != io.ErrUnexpectedEOF { //nolint:errorlint // ReadAt returns it as it is.
			failure = err
		}
		return err == nil
	}
	size, step := int64(0), int64(1)
	for step < 1<<61 && has(size+step) {
		size, step = size+step, 2*step
	}
	for step /= 2; step > 0 && failure == nil; step /= 2 {
		if has(size + step) {
			size += step
		}
	}
	return size, failure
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
	b.file, b.size, b.err = file, 0, nil
	for i := range b.pages {
		b.pages[i].start = -1
	}
	if file != nil {
		var err error
		b.size, err = Size(file)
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
		return fault.Because(fault.ErrBase, "the base is too short")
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
		_, err := frame.ReadAt(b.file, cached.bytes, start)
		b.fail(err)
	}
	return cached.bytes, int(place - start)
}

// sourceAt returns the segment that holds a place, or an empty span.
func (b *base) sourceAt(place int64) span {
	if place < 0 || place >= b.size {
		return span{}
	}
	start := place &^ (segmentSize - 1)
	return span{b, Name{true, start}, start, start, min(start+segmentSize, b.size)}
}
