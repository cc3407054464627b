package stream

import (
	"iter"
	"runtime"
	"slices"
	"sort"

	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/lzw"
)

// collectEvery is how many members may leave their garbage, which is up to 1 kB each. The
// collector would let that grow as large as the encoder's tables, or may be turned off.
const collectEvery = 1 << 14

// collectingBuilder has the garbage collected as the members pass.
type collectingBuilder struct {
	*catalog.Builder
	collected int64 // the count of members at the last collection
}

func (b *collectingBuilder) Write(p []byte) (int, error) {
	if b.Count >= b.collected+collectEvery {
		b.collected = b.Count
		runtime.GC()
	}
	return b.Builder.Write(p)
}

// maxCatalogBytes bounds the notes that are kept in case of damage. It is enough for some millions of members.
const maxCatalogBytes = 32 << 20

// catalogNotes keeps the catalog that the checker has met in the open source.
type catalogNotes struct {
	notes []lzw.Note
	size  int
}

func (c *catalogNotes) HandleNote(note lzw.Note) {
	const overhead = 64 // of a note in memory
	if note.Kind == catalog.Kind && c.size < maxCatalogBytes {
		c.notes = append(c.notes, note)
		c.size += overhead + len(note.Data)
	}
}

// LostMembers yields the names of the members that the losses of Check or Recover touch, if there is a catalog.
func (c *Converter) LostMembers(losses []lzw.Loss) iter.Seq[string] {
	return func(yield func(string) bool) {
		if len(losses) == 0 {
			return
		}
		for _, note := range c.catalog.notes {
			page, ok := catalog.ParsePage(note)
			if !ok || page.Offset > 0 && hasMoved(losses, page.Offset, note.Offset) {
				continue
			}
			for row := range page.Rows() {
				if row != nil && touches(losses, row.Offset, row.End) && !yield(row.Name) {
					return
				}
			}
		}
	}
}

// hasMoved reports whether a loss of unknown length lies between two offsets, so that their distance is unknown.
func hasMoved(losses []lzw.Loss, start, end int64) bool {
	return slices.ContainsFunc(losses, func(loss lzw.Loss) bool {
		return loss.Length == lzw.UnknownLength && loss.Offset > start && loss.Offset <= end
	})
}

func touches(losses []lzw.Loss, start, end int64) bool {
	first := sort.Search(len(losses), func(i int) bool { return losses[i].Offset+max(losses[i].Length, 0) > start })
	return first < len(losses) && losses[first].Offset < end
}
