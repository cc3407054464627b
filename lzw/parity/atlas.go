package parity

import (
	"cmp"
	"io"
	"slices"
	"sort"
	"sync"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

const (
	// searchStep is how much is fetched at a time in a search for packets.
	searchStep = 512 << 10
	// longestPacket is more than any shape has.
	longestPacket = 64 << 10
	// longestBurst is the most of a layer's end that may be gone, with the layer still mendable.
	longestBurst = layer.GroupSize * MaxPercent / 150
)

// placedLayer is a layer of a file.
type placedLayer struct {
	layer.Layer
	file       io.ReaderAt
	start, end int64
	records    layer.Map
}

// atlas finds the layers of a file, as reads come to them. Footers lead back from the file's end, each
// to the one before. Where one is damaged, or other bytes follow it, a packet of the last record says the same.
type atlas struct {
	file io.ReaderAt
	size int64

	mutex  sync.Mutex
	layers []*placedLayer // in order
	bare   Span           // the latest bytes that a search has shown to be in no layer
}

// layerAt returns the layer that has a position. If none does, it returns where one may begin.
func (a *atlas) layerAt(position int64) (_ *placedLayer, end int64) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	isBare := a.bare.Position <= position && position < a.bare.Position+a.bare.Length
	if !isBare && !a.has(position) {
		a.followFooters(position)
	}
	if !isBare && !a.has(position) {
		// An error may pass, so only a search without one shows that there is no layer.
		if a.search(position) == nil {
			a.bare = Span{position, min(layer.GroupSize, a.gapEnd(position)-position)}
		}
		a.followFooters(position)
	}
	if a.has(position) {
		return a.layers[a.after(position)], 0
	}
	end = a.bare.Position + a.bare.Length
	if end <= position || a.bare.Position > position {
		end = position + layer.GroupSize
	}
	return nil, min(end, a.gapEnd(position))
}

func (a *atlas) protected() (length int64) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	for _, l := range a.layers {
		length += l.Length()
	}
	return length
}

// after returns the index of the first known layer that ends after a position.
func (a *atlas) after(position int64) int {
	return sort.Search(len(a.layers), func(i int) bool { return a.layers[i].end > position })
}

// gapEnd returns the start of that layer, or else the file's end.
func (a *atlas) gapEnd(position int64) int64 {
	if i := a.after(position); i < len(a.layers) {
		return a.layers[i].start
	}
	return a.size
}

func (a *atlas) has(position int64) bool { return a.gapEnd(position) <= position }

// add notes a layer, and reports whether it fits between the known ones.
func (a *atlas) add(l layer.Layer, end int64) bool {
	start := end - l.Length()
	if start < 0 || end > a.gapEnd(start) {
		return false
	}
	placed := &placedLayer{Layer: l, file: a.file, start: start, end: end}
	placed.records.AddLayer(l, start)
	a.layers = slices.Insert(a.layers, a.after(start), placed)
	return true
}

// followFooters adds the layers that lead back toward a position without a break.
func (a *atlas) followFooters(position int64) {
	buffer := make([]byte, layer.FooterSize)
	for end := a.gapEnd(position); end > position && end >= int64(len(buffer)); end = a.gapEnd(position) {
		footer, _ := fault.CheckedReadAt(a.file, buffer, end-int64(len(buffer))) // A search can do without it.
		if l, ok := layer.ParseFooter(footer); !ok || !a.add(l, end) {
			return
		}
	}
}

// search looks for the last record of a position's layer: after the position, and then just before it.
func (a *atlas) search(position int64) error {
	// A group's record is never further from its data than this.
	const horizon = 2*layer.GroupSize + longestBurst
	err := a.scan(position, position+horizon+layer.GroupSize, position)
	return cmp.Or(err, a.scan(max(position-longestBurst-longestPacket, 0), position, position))
}

// scan adds the layers whose last records it finds between two positions, until one ends after
// wanted. If it finds another record of that layer first, it goes on to the layer's end.
func (a *atlas) scan(from, to, wanted int64) error {
	buffer := make([]byte, min(searchStep+longestPacket, a.size))
	for !a.has(wanted) && from < min(to, a.gapEnd(wanted)) {
		chunk := buffer[:min(int64(len(buffer)), a.size-from)]
		err := readAround(a.file, chunk, from, searchStep)
		next := from + searchStep
		for m := range layer.Marks(chunk) {
			if m.IsHeader {
				continue
			}
			end := from + int64(m.RecordAt()+m.RecordSize())
			if m.Last && a.add(m.Layer(), end) && end > wanted {
				return nil
			} else if !m.Last && end > wanted {
				next, to = max(next, a.hopRecords(m.Group, end)), a.size
			}
		}
		if err != nil && !slices.ContainsFunc(chunk, func(b byte) bool { return b != 0 }) {
			return err // Nothing at all can be read.
		}
		from = next
	}
	return nil
}

// hopRecords returns the end of the last record that follows on from a group's, by their labels alone.
func (a *atlas) hopRecords(g layer.Group, end int64) int64 {
	buffer := make([]byte, layer.LabelSize)
	for {
		g.Number++
		label, _ := fault.CheckedReadAt(a.file, buffer, end+layer.GroupSize) // Without it the scan goes on from here.
		if !g.HasLabel(label) {
			return end
		}
		end += layer.GroupSize + int64(g.RecordSize())
	}
}
