package members

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"sort"

	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/lzw"
)

// Archive is a tar, or several joined ones.
type Archive struct {
	// Original gives io.EOF only for a read that starts at its end or before. Further on, it is io.ErrUnexpectedEOF.
	Original io.ReaderAt
	Notes    iter.Seq2[lzw.Note, error] // those of the catalog, or nil
	// CheckGaps reads the bytes between the catalog's members too. If the caller verifies every
	// member, no catalog can then hide one.
	CheckGaps bool
}

// ErrNotTar means that the original does not begin with a tar's header.
var ErrNotTar = errors.New("it holds no tar")

// IsDamage reports whether a read failed for a cause that spares other parts of the original.
func IsDamage(err error) bool {
	return errors.Is(err, lzw.ErrCorrupt) || errors.Is(err, lzw.ErrChecksum)
}

// All yields the members in order, in one variable. After an error it goes on, if there can be more.
func (a Archive) All() iter.Seq2[*Member, error] {
	return func(yield func(*Member, error) bool) {
		w := walk{Archive: a, yield: yield}
		if a.Notes != nil {
			for note := range a.Notes { // A damaged one has no data, and so is no page.
				if page, err := catalog.ParsePage(note); err == nil && !w.followPage(&page) {
					return
				}
			}
		}
		w.scan(math.MaxInt64)
	}
}

// walk is the state of All. Its methods return false when it is over.
type walk struct {
	Archive
	yield  func(*Member, error) bool
	member Member

	offset   int64 // the members before it have been yielded
	verified int64 // the end of the last member whose real header was read
}

// followPage yields the members up to the end of a page, or as far as it proves right.
func (w *walk) followPage(page *catalog.Page) bool {
	if !w.scan(page.Offset) {
		return false
	}
	for row, err := range page.Rows() {
		if err != nil {
			return true
		}
		if !w.crossGap(row.Offset) {
			return false
		}
		if w.offset > row.Offset {
			return true
		}
		w.member = Member{Row: *row, original: w.Original}
		if !w.yield(&w.member, nil) {
			return false
		}
		if w.member.refuted {
			w.offset = w.verified
			return true
		}
		w.offset = row.End
		if w.member.Header != nil {
			w.verified = row.End
		}
	}
	return w.crossGap(page.End)
}

// crossGap passes over bytes in which the catalog has no member.
func (w *walk) crossGap(end int64) bool {
	if w.CheckGaps {
		return w.scan(end)
	}
	w.offset = max(w.offset, end)
	return true
}

// scan yields the members that start before end, from their headers.
func (w *walk) scan(end int64) bool {
	searching := false // for the next header, after an error
	for w.offset < end {
		start := w.offset
		member, err := Read(w.Original, start)
		w.offset, w.verified = member.End, member.End
		switch {
		case err == nil:
			w.member, searching = member, false
			if !w.yield(&w.member, nil) {
				return false
			}
		case errors.Is(err, errNoMember), searching && isMalformed(err):
		case err == io.EOF: //nolint:errorlint // It is never wrapped.
			return false
		case start == 0 && (isMalformed(err) || errors.Is(err, io.ErrUnexpectedEOF)):
			return w.fail(ErrNotTar)
		case errors.Is(err, io.ErrUnexpectedEOF):
			return w.fail(errors.New("the tar is cut short"))
		case isMalformed(err):
			searching = true
			if !w.yield(nil, fmt.Errorf("no valid tar header at offset %d; looking for the next", start)) {
				return false
			}
		case IsDamage(err):
			searching = true
			w.offset = w.afterDamage(w.offset, end)
			w.verified = w.offset
			err = fmt.Errorf("any members between offsets %d and %d are lost: %w", start, w.offset, err)
			if !w.yield(nil, err) {
				return false
			}
		default:
			return w.fail(err)
		}
	}
	return true
}

func (w *walk) fail(err error) bool {
	w.yield(nil, err)
	return false
}

// afterDamage returns the first block from offset on that can be read, or else end.
// A failed read may decode a whole block of the stream, so it goes in strides.
func (w *walk) afterDamage(offset, end int64) int64 {
	const stride = 256 // blocks
	readable := func(block int) bool {
		start := offset + int64(block)*catalog.BlockSize
		if start >= end {
			return true
		}
		_, err := w.Original.ReadAt(make([]byte, catalog.BlockSize), start)
		return !IsDamage(err)
	}
	for !readable(stride) {
		offset += stride * catalog.BlockSize
	}
	return min(offset+int64(sort.Search(stride, readable))*catalog.BlockSize, max(end, offset))
}
