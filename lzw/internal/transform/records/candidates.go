package records

import (
	"bytes"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

// candidate is the [finder.Layout] of records. A span may begin within a field, so they begin skip bytes into it.
type candidate struct {
	Layout
	skip    int
	perByte estimate.Price // by the cut's prices, or zero for a variant
	row     int            // the length of a row, in records, if the last span was a grid
	finder  *Finder
}

// begin empties a candidate, for records of a size.
func (c *candidate) begin(size, skip int) {
	c.Size, c.Fields = size, c.Fields[:0]
	c.skip, c.row = skip%size, 0
	c.perByte = 0
}

// cutsLike reports whether two candidates have fields in the same places, which are read in the same order.
func (c *candidate) cutsLike(other *candidate) bool {
	return c.skip == other.skip && slices.EqualFunc(c.Fields, other.Fields, func(a, b Field) bool {
		return a.Width == b.Width && a.BigEndian == b.BigEndian && (a.Kind == Bytes) == (b.Kind == Bytes)
	})
}

// work returns about what it takes to encode so many bytes.
func (c *candidate) work(size int) finder.Work {
	work := finder.Work(size) / bytesPerWork
	for _, field := range c.Fields {
		if field.Kind != Bytes {
			work += perNumberWork
		}
	}
	return work
}

func (c *candidate) Encode(out *column.Writer, span []byte) {
	c.row = c.finder.encoder.encode(out, &c.Layout, span, c.row)
}

func (c *candidate) Write(out *bitio.Writer) { c.Layout.Write(out) }

func (c *candidate) Keep(span []byte) {
	f := c.finder
	f.profile.learn(span[len(span)-lesson(span, c.Size):], c.Size)
	f.kept.Size, f.kept.row = c.Size, c.row
	f.kept.finder = f
	f.kept.Fields = append(f.kept.Fields[:0], c.Fields...)
}

// mostChannels is the most fields in a record that may be the channels of a sound or an image.
const mostChannels = 4

// proposeCuts proposes the cheapest cut of records of a size, and those in which a record is one number, or a pixel.
// Those gain most from rows, long predictors and each other, which the prices do not see. It returns the cheapest.
func (f *Finder) proposeCuts(span []byte, size int) *candidate {
	f.cutter.price(span, size)
	for _, bigEndian := range [...]bool{false, true} {
		if size <= maxNumberWidth && f.cutter.cheapest(f.draft(), size, bigEndian) {
			f.propose()
		}
	}
	if size <= mostChannels && f.cutter.cheapest(f.draft(), 1, false) {
		f.propose()
	}
	f.cutter.cheapest(f.draft(), 0, false, true)
	return f.propose()
}

// proposeVariants proposes what the prices of a cut cannot see: repeats, and what one field tells of another.
func (f *Finder) proposeVariants(span []byte, cut *candidate) {
	size := cut.Size
	// Each channel is predicted from the one before, so it matters which is the first.
	areChannels := size <= maxNumberWidth && len(cut.Fields) <= mostChannels
	for first, skip := 1, cut.skip; areChannels && first < len(cut.Fields); first++ {
		skip += cut.Fields[first-1].Width
		turned := f.draft()
		turned.begin(size, skip)
		turned.Fields = append(append(turned.Fields, cut.Fields[first:]...), cut.Fields[:first]...)
		f.propose()
	}
	if f.cutter.joinShared(f.draft(), cut, span) {
		f.propose()
	}
	// Single bytes keep their repeats.
	planes := f.draft()
	planes.begin(size, 0)
	for range size {
		planes.Fields = append(planes.Fields, Field{Kind: Bytes, Width: 1})
	}
	f.propose()
}

// draft returns the room for the next candidate.
func (f *Finder) draft() *candidate {
	f.room[len(f.found)].finder = f
	return &f.room[len(f.found)]
}

// propose adds the draft to the candidates, unless it has a twin there. It returns the one that stands for it.
func (f *Finder) propose() *candidate {
	draft := f.draft()
	if twin := slices.IndexFunc(f.found, draft.cutsLike); twin >= 0 {
		f.found[twin].perByte = max(f.found[twin].perByte, draft.perByte)
		return f.found[twin]
	}
	f.found = append(f.found, draft)
	return draft
}

// joinShared makes a copy of a cut in which the fields that hand their values to each other stay together, as bytes.
// So do the corners of a mesh's triangles. The dictionary finds such repeats, which columns would part.
// It reports whether there are such fields, and others too.
func (c *cutter) joinShared(joined, cut *candidate, span []byte) bool {
	c.sample(span, cut.Size)
	moves := c.countMoves(span[cut.skip:])
	isShared := func(at int) bool { return moves[at%c.size] > len(c.places)/16 }
	// The record is made to begin after a run of them, so as not to split it.
	first, at := 0, 0
	for ; isShared(at) || !isShared(at+c.size-1); first++ {
		if first == len(cut.Fields) {
			return false
		}
		at += cut.Fields[first].Width
	}
	joined.begin(c.size, cut.skip+at)
	inRun := false
	for i := range cut.Fields {
		field := cut.Fields[(first+i)%len(cut.Fields)]
		switch {
		case !isShared(at):
			joined.Fields = append(joined.Fields, field)
		case inRun:
			joined.Fields[len(joined.Fields)-1].Width += field.Width
		default:
			joined.Fields = append(joined.Fields, Field{Kind: Bytes, Width: field.Width})
		}
		inRun = isShared(at)
		at += field.Width
	}
	return true
}

// countMoves counts for each byte of a record how often it belongs to a value that moves to or from another field.
func (c *cutter) countMoves(records []byte) (moves [MaxSize]int) {
	const valueSize = 8 // Few so long recur by chance.
	for _, place := range c.places {
		for at := 0; at < c.size && c.size >= 2*valueSize; at += 2 {
			before := records[place+at:][:c.size+valueSize]
			shift := bytes.Index(before, before[c.size:])
			for i := 0; i < valueSize && 0 < shift && shift < c.size; i++ {
				moves[(at+i)%c.size]++
				moves[(at+shift+i)%c.size]++
			}
		}
	}
	return moves
}
