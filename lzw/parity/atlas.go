package parity

import (
	"cmp"
	"io"
	"slices"
	"sort"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

const (
	// searchStep is how much is fetched at a time in a search for packets.
	searchStep = 512 << 10
	// longestPacket is more than any shape has.
	longestPacket = 64 << 10
	// longestBurst is the most of a record that may be gone, with its group still mendable.
	longestBurst = layer.GroupSize * MaxPercent / 150
	// sectorSize is the least that is given up as unreadable.
	sectorSize = 4 << 10
)

// atlas finds the layers of a file, as reads come to them. Footers lead back from the file's end, each
// to the one before. Where one is damaged, or other bytes follow it, any packet tells where its layer starts.
type atlas struct {
	file   io.ReaderAt
	size   int64
	layers []layer.Site // the latest known group of each layer, from the file's end back
	bare   Span         // the bytes that the last search has shown to be in no layer
}

// find returns the site that has a position, and the index there. If none does, it returns how many bytes are bare.
func (a *atlas) find(position int64) (_ layer.Site, index int, bare int64) {
	isBare := a.bare.Position <= position && position < a.bare.end()
	if !isBare && !a.followFooters(position) {
		// The record that would cover a position is within two groups after it, or has its start before it.
		err := a.search(position, position+3*layer.GroupSize+longestBurst, position)
		if err == nil {
			err = a.search(max(position-longestBurst-longestPacket, 0), position, position)
		}
		if err != nil {
			return layer.Site{}, 0, layer.GroupSize // An error may pass, so this is not kept.
		}
		a.bare = Span{position, layer.GroupSize}
	}
	if site, index, ok := a.lookUp(position); ok {
		return site, index, 0
	}
	return layer.Site{}, 0, min(a.bare.end(), a.nextStart(position)) - position
}

// after returns how many of the known layers start after a position.
func (a *atlas) after(position int64) int {
	return sort.Search(len(a.layers), func(i int) bool { return a.layers[i].Start <= position })
}

// nextStart returns the start of the first known layer after a position, or else the file's end.
func (a *atlas) nextStart(position int64) int64 {
	if i := a.after(position); i > 0 {
		return a.layers[i-1].Start
	}
	return a.size
}

func (a *atlas) lookUp(position int64) (_ layer.Site, index int, ok bool) {
	if i := a.after(position); i < len(a.layers) {
		return a.layers[i].Find(position)
	}
	return layer.Site{}, 0, false
}

func (a *atlas) has(position int64) bool {
	_, _, ok := a.lookUp(position)
	return ok
}

// add notes a group whose record ends at a position, and reports whether it fits between the known layers.
func (a *atlas) add(g layer.Group, end int64) bool {
	site := layer.Site{Group: g}
	site.Start = end - site.End()
	switch i := a.after(site.Start); {
	case site.Start < 0 || end > a.nextStart(site.Start):
		return false
	case !a.has(site.Start):
		a.layers = slices.Insert(a.layers, i, site)
	case a.layers[i].Start == site.Start && g.Number > a.layers[i].Number:
		a.layers[i] = site
	default:
		return false
	}
	return true
}

// followFooters adds the layers that lead back toward a position without a break, and reports whether one has it.
func (a *atlas) followFooters(position int64) bool {
	for !a.has(position) {
		end := a.nextStart(position)
		// A search can do without a footer that cannot be read.
		footer, _ := fault.CheckedReadAt(a.file, make([]byte, layer.FooterSize), max(end-int64(layer.FooterSize), 0))
		if l, ok := layer.ParseFooter(footer); !ok || !a.add(l.LastGroup(), end) {
			return false
		}
	}
	return true
}

// search adds the layers of the packets between two positions, until one has the wanted position or follows it.
func (a *atlas) search(from, to, wanted int64) error {
	buffer := make([]byte, min(searchStep+longestPacket, a.size))
	for ; !a.has(wanted) && from < min(to, a.nextStart(wanted)); from += searchStep {
		chunk := buffer[:min(int64(len(buffer)), a.size-from)]
		err := readAround(a.file, chunk, from, searchStep)
		if err != nil && slices.Max(chunk) == 0 {
			return err // Nothing at all can be read.
		}
		for m := range layer.Marks(chunk) {
			if !m.IsHeader {
				a.add(m.Group, from+int64(m.RecordAt()+m.RecordSize()))
			}
		}
	}
	return nil
}

// readAround fills p, with zeros for the sectors that cannot be read, and returns the first error.
// It gives up once more than tolerance bytes have failed, since the whole store may be down.
func readAround(file io.ReaderAt, p []byte, position int64, tolerance int) (first error) {
	// A store may fail a whole call for one sector, so the step halves after a failure, and then grows again.
	for step := len(p); len(p) > 0 && tolerance >= 0; {
		length := min(step+int(-(position+int64(step))&(sectorSize-1)), len(p)) // up to a sector's end
		got, err := fault.CheckedReadAt(file, p[:length], position)
		first = cmp.Or(first, err)
		switch {
		case err == nil:
			step = min(2*length, len(p))
		case length > sectorSize:
			length, step = len(got), max(length/2-sectorSize, 1)
		default:
			clear(p[:length])
			step = 1
			tolerance -= length
		}
		p, position = p[length:], position+int64(length)
	}
	clear(p)
	return first
}
