package parity

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// A Repairer takes a file one group at a time:
//
//  1. A window holds the group and its record, and finds the packets in them (window.go).
//  2. Of the records that have been sighted, it chooses the one that fits the place (sighting.go).
//  3. The packets give the slices' checksums, and those find the slices, in place or moved (search.go).
//  4. The code rebuilds the lost slices (group.go), and then the whole record (code.go).
//  5. The output puts the record back at its place, and notes what differs from the input (output.go,
//     repairer_output.go). Bytes that may be a neighbour's stay in it (leftover.go).

// Repairer reads a file that may be damaged, and gives the file as it was written,
// parity included. Streams without parity pass through it as they are.
//
// Damage is not an error. What it cannot mend it passes on as best it can, so
// that lzw.Recover can still use what is sound, and [Repairer.Report] tells of it.
// Only package lzw's checksums say that the original bytes are right.
//
// It reads about 20 MiB ahead: see [Memory]. It starts no
// goroutine, and is not safe for concurrent use.
type Repairer struct {
	window window
	output output
	coder  coder

	// previous is the group before the window's start, if its layer goes on there. Its
	// record has been taken out of the window, heldAt bytes after the start.
	previous layer.Group
	heldAt   int
	rejoined bool // that record was lost, so nothing vouches for where the group ended
	percent  int  // of the latest layer

	records   [2][]byte // One is held, while the other is computed.
	strays    []byte    // from inside the layer, to be given after it
	maxMemory int64
}

// NewRepairer returns a Repairer that reads from r. An error of r ends the file
// there, and Read returns it after the last bytes. So to get past a bad sector, r
// must give some other bytes for it, or skip it.
func NewRepairer(r io.Reader) *Repairer {
	repairer := new(Repairer)
	repairer.Reset(r)
	return repairer
}

// Reset starts again on another file. It keeps the Repairer's memory.
func (r *Repairer) Reset(src io.Reader) {
	*r = Repairer{
		window: window{source: fault.NewCheckedReader(src), buffer: r.window.buffer[:0]},
		coder:  r.coder, records: r.records, maxMemory: r.maxMemory,
	}
}

// Read fills p with bytes of the mended file.
func (r *Repairer) Read(p []byte) (int, error) {
	for r.output.isEmpty() && len(p) > 0 {
		r.window.fill(layer.HeaderSize)
		if r.window.len() == 0 && r.output.held == nil && r.strays == nil {
			return 0, r.window.err
		}
		r.step()
	}
	return r.output.read(p), nil
}

// Report tells of the damage so far, which may be ahead of what has been read. It is
// complete when Read has returned io.EOF.
func (r *Repairer) Report() Report {
	report := r.output.report
	report.Mended, report.Unmended = slices.Clone(report.Mended), slices.Clone(report.Unmended)
	return report
}

// step deals with the start of the window: one group, or bytes that no record accounts for.
func (r *Repairer) step() {
	w := &r.window
	if r.strays != nil && (r.previous.Percent == 0 || len(r.strays) > maxShift) {
		r.output.put(run{r.strays, unmended})
		r.strays = nil
		return
	}
	r.percent = cmp.Or(w.headerAtBase(), r.previous.Percent, r.percent)
	if !r.admit(r.percent) {
		return
	}
	w.fill(reach(r.percent))
	if length := w.abandonedStart(); length > 0 && r.previous.Percent == 0 {
		w.take(w.base + length)
		r.output.put(run{nil, mended})
		return
	}
	sightings := w.sightings(r.previous)
	if len(sightings) == 0 && len(w.marks) >= maxMarks && r.previous.Percent == 0 {
		// So many headers in a row begin no layers. To pass them one by one would take long.
		r.output.put(run{w.take(w.marks[maxMarks/2].At), unmended})
		return
	}
	if len(sightings) == 0 {
		// A record that is still to come cannot reach back further than this.
		end := len(w.buffer)
		if w.err == nil {
			end -= reach(r.percent) - maxShift/2
		}
		if w.headerAtBase() != 0 {
			end = max(end, w.base+layer.HeaderSize+layer.GroupSize)
		}
		r.passOn(end)
		return
	}
	best := sightings[0]
	switch {
	case !r.admit(best.Percent):
	case best.groupStart-maxShift > w.base, r.previous.Percent != 0 && !best.Follows(r.previous):
		r.passOn(best.groupStart - maxShift)
	case best.end > len(w.buffer) && w.err == nil:
		w.fill(best.end - w.base + maxShift)
	case best.Number > 0 && r.previous.Percent == 0:
		r.rejoin(best)
	default:
		r.mendGroup(sightings)
	}
}

// passOn queues the bytes up to an index as they are, but stops at a layer's header.
// If a layer was under way, its group has lost its record, and is passed on whole.
func (r *Repairer) passOn(end int) {
	w := &r.window
	state := foreign
	if r.previous.Percent != 0 {
		state, end = unmended, max(end, w.base+layer.GroupSize)
	} else if w.headerAtBase() != 0 {
		state, end = unmended, max(end, w.base+layer.HeaderSize)
	}
	for _, m := range w.nearMarks() {
		if m.IsHeader && m.At > w.base {
			end = min(end, m.At)
			break
		}
	}
	passed := w.take(end)
	if r.output.ending == wipedLayer && bytes.HasPrefix(passed, shortestWipe) {
		r.output.putDoubt()
	}
	r.output.heldAfter = min(r.heldAt, len(passed))
	r.output.putData(run{passed, state})
	r.previous = layer.Group{}
}

// rejoin takes up a layer again at the group of s, after one whose record is lost.
// What is left of that record stands in the way, and is held as it is.
func (r *Repairer) rejoin(s sighting) {
	w := &r.window
	if s.groupStart > w.base {
		r.output.put(run{w.take(s.groupStart), unmended})
		return
	}
	// If bytes are missing, the likeliest place for that is the lost record.
	start := w.clamp(w.base + layer.GroupSize)
	remains := w.between(start, min(s.groupStart+layer.GroupSize+layer.RecordSize(s.Percent), s.start))
	lost := layer.Group{Percent: s.Percent, Number: s.Number - 1, Size: layer.GroupSize}
	r.records[0] = append(r.records[0][:0], remains...)
	if s.start-w.base > layer.GroupSize {
		// Zeros keep the later bytes in their places. A forged record alone does not earn them.
		r.records[0] = append(r.records[0], make([]byte, lost.RecordSize()-len(remains))...)
	}
	r.hold(lost, []run{{r.records[0], unmended}}, start, start+len(remains))
	r.rejoined = true
}

// hold takes a record out of the window, and keeps runs to stand for it in the output.
func (r *Repairer) hold(g layer.Group, runs []run, start, end int) {
	r.previous, r.rejoined = g, false
	r.heldAt = start - r.window.base
	r.output.held, r.output.heldAfter = runs, layer.GroupSize
	r.records[0], r.records[1] = r.records[1], r.records[0]
	r.window.remove(start, end)
}

// mendGroup queues the group of the first sighting that proves right, or else what there is of the likeliest.
func (r *Repairer) mendGroup(sightings []sighting) {
	w := &r.window
	s := sightings[0]
	g, whole := r.restore(s)
	for _, rival := range sightings[1:] {
		if whole || rival.Number != s.Number || rival.Number > 0 && rival.Percent != s.Percent {
			continue
		}
		if other, ok := r.restore(rival); ok {
			s, g = rival, other
			whole = true
		}
	}
	found := 0
	for _, slice := range g.slices {
		found += len(slice)
	}
	if !whole && 2*found <= g.Size {
		// The record may be a stray or forged. Its word is not enough to move data, or to make any up.
		end := w.marks[s.anchor].End
		if !s.Last {
			end = min(end, w.base+layer.GroupSize)
		}
		w.forget(s.Record)
		r.passOn(end)
		return
	}
	r.putGroup(s, g, whole)
}

// restore finds a group's slices, and rebuilds those that it can. It reports whether the data is whole.
func (r *Repairer) restore(s sighting) (_ *group, whole bool) {
	w := &r.window
	start, isCertain := w.base, !r.rejoined
	if s.Number == 0 {
		start, isCertain = w.layerStart(s)
		start += layer.HeaderSize
	}
	// Counting from the window's start keeps the group from claiming bytes that have been dealt with.
	data, start := w.between(w.base, w.marks[s.anchor].At), start-w.base
	g := newGroup(s.Record, start)
	w.findPackets(g.packets, s)
	g.table = r.coder.decodeTable(g.Shape, g.packets)
	if g.table == nil {
		return g, r.coder.mend(g, data)
	}
	g.claimFrom(data, start)
	g.claimFrom(data, s.start-w.base-g.Lead())
	from := max(start, 0)
	if !isCertain && !g.isMendable() {
		from = 0
	}
	// If the last slice is in place, nothing has moved for good.
	if !g.isMendable() || g.Slices > 0 && g.at[g.Slices-1] == nowhere {
		g.search(data, from, min(len(data), start+g.Size+maxShift))
	}
	if g.Last {
		// The last slice is too short for the search, but it stands just before the record.
		g.claim(data, g.Slices-1, s.start-w.base-g.sizeOf(g.Slices-1))
	}
	if !g.isMendable() {
		g.searchAmongFound(data[:max(min(len(data), start+g.Size+maxShift), 0)], from)
	}
	if !isCertain {
		g.start = g.startBySlices()
	}
	return g, r.coder.mend(g, data)
}
