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

// HasCatalog reports whether there is one, and its first page is undamaged.
func (a Archive) HasCatalog() bool {
	for _, err := range a.Notes {
		return err == nil
	}
	return false
}

// All yields the members in order. Each is valid until the next. After an error it goes on, if there can be more.
func (a Archive) All() iter.Seq2[*Member, error] {
	return func(yield func(*Member, error) bool) {
		w := walk{Archive: a, yield: yield}
		if a.Notes != nil {
			for note := range a.Notes { //nolint:errcheck // A damaged one has no data, and so is no page.
				if page, ok := catalog.ParsePage(note); ok && !w.followPage(&page) {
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
	yield func(*Member, error) bool

	offset   int64 // the members before it have been yielded
	verified int64 // the end of the last member whose real header was read
}

// followPage yields the members up to the end of a page, or as far as it proves right.
func (w *walk) followPage(page *catalog.Page) bool {
	// A page that starts where no other has ended may be from another archive, so its first row is checked.
	isDoubtful := w.offset < page.Offset
	if !w.scan(page.Offset) {
		return false
	}
	var member Member
	for row := range page.Rows() {
		if row == nil {
			return true
		}
		if !w.crossGap(row.Offset) {
			return false
		}
		if w.offset > row.Offset {
			return true
		}
		member = Member{Headers: catalog.Headers{Row: *row}, original: w.Original}
		if isDoubtful {
			_ = member.Verify() // Whoever uses the member meets any other error again.
			isDoubtful = false
		}
		if !member.refuted && !w.yield(&member, nil) {
			return false
		}
		if member.refuted {
			w.offset = w.verified
			return true
		}
		w.offset = row.End
		if member.Raw != nil {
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
	for goesOn := true; w.offset < end; w.verified = w.offset {
		start := w.offset
		member, err := Read(w.Original, start)
		w.offset += max(int64(len(member.Raw)), catalog.BlockSize)
		isMalformed := errors.Is(err, catalog.ErrHeader)
		switch {
		case err == nil:
			w.offset = member.End
			if member.IsMember() {
				searching = false
				goesOn = w.yield(&member, nil)
			}
		case err == io.EOF: //nolint:errorlint // It is never wrapped.
			return false
		case start == 0 && (isMalformed || member.Raw == nil && errors.Is(err, io.ErrUnexpectedEOF)):
			return w.fail(errors.New("it holds no tar"))
		case errors.Is(err, io.ErrUnexpectedEOF):
			return w.fail(errors.New("the tar is cut short"))
		case isMalformed:
			goesOn = searching || w.yield(nil, fmt.Errorf("%w at offset %d; looking for the next", err, start))
			searching = true
		case IsDamage(err):
			w.skipDamage(end)
			err = fmt.Errorf("any members between offsets %d and %d are lost: %w", start, w.offset, err)
			goesOn = w.yield(nil, err)
			searching = true
		default:
			return w.fail(err)
		}
		if !goesOn {
			return false
		}
	}
	return true
}

func (w *walk) fail(err error) bool {
	w.yield(nil, err)
	return false
}

// skipDamage goes to the first block that can be read, or else to end.
// A failed read may decode a whole block of the stream, so it goes in strides.
func (w *walk) skipDamage(end int64) {
	const stride = 256 // blocks
	readable := func(block int) bool {
		start := w.offset + int64(block)*catalog.BlockSize
		if start >= end {
			return true
		}
		_, err := w.Original.ReadAt(make([]byte, catalog.BlockSize), start)
		return !IsDamage(err)
	}
	for !readable(stride) {
		w.offset += stride * catalog.BlockSize
	}
	w.offset += int64(sort.Search(stride, readable)) * catalog.BlockSize
}
