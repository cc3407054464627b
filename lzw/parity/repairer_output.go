package parity

import (
	"bytes"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// This file turns a group, as far as it was mended, into the Repairer's output.

// putGroup queues a group, and queues or holds its record.
func (r *Repairer) putGroup(s sighting, g *group, whole bool) {
	w := &r.window
	base := w.base
	data := w.buffer[base:w.marks[s.anchor].At]
	switch {
	case g.Number == 0 && g.start > layer.HeaderSize:
		r.passOn(base + g.start - layer.HeaderSize)
		return // The group is taken up again when nothing stands before it.
	case g.Number == 0:
		r.putHeader(g, data[:min(max(s.start-base, 0), len(data))], whole)
	case g.start > 0:
		r.output.put(run{data[:g.start], unmended})
	}
	places := g.likelyPlaces()
	if g.Number > 0 && r.heldAt != layer.GroupSize && g.isInPlace() {
		r.output.held = append([]run{{nil, mended}}, r.output.held...) // The record itself had moved.
	}
	r.putSlices(g, data, places, whole)
	dataEnd := base + min(places[g.Slices], len(data))

	recordStart := w.clamp(max(s.start, dataEnd))
	lastPacket, recordEnd := w.recordEnd(s)
	var record []run
	if whole {
		r.output.report.Load = max(r.output.report.Load, g.load)
		// Alone, the digest is blind to an exchange of records that end in their own CRC-32C, as headers do.
		r.output.hasUnproved = r.output.hasUnproved || g.table == nil
		r.records[0] = r.coder.encode(r.records[0], g.Record, g.slices)
		r.keepStrays(g, data, recordStart, lastPacket)
		if g.Last {
			recordEnd = r.endOfLayer(g, lastPacket, recordEnd)
		}
		record = comparePackets(r.records[0], w.buffer[recordStart:recordEnd], g.PacketSize())
	} else {
		r.records[0] = append(r.records[0][:0], w.buffer[recordStart:recordEnd]...)
		record = []run{{r.records[0], unmended}}
		if recordEnd-recordStart == g.RecordSize() {
			record[0].condition = g.recordCondition()
		}
	}
	if !g.Last {
		w.take(dataEnd)
		r.hold(g.Group, record, recordStart, recordEnd)
		return
	}
	if whole && dataEnd < recordStart {
		r.output.put(run{nil, mended})
	}
	r.output.put(record...)
	if w.buffer[recordEnd-1] == 0 && recordEnd > lastPacket.End {
		r.output.ending = wipedLayer
	}
	r.previous = layer.Group{}
	w.take(recordEnd)
}

// putHeader queues a layer's header, after any bytes in its place that may be a neighbour's.
// It is given the window up to the layer's first record.
func (r *Repairer) putHeader(g *group, data []byte, whole bool) {
	header, first := layer.AppendHeader(nil, g.Percent), g.firstFound()
	had := data
	if first < g.Slices {
		had = r.window.buffer[r.window.base:][:g.at[first]]
	}
	kept := len(had) - len(header) - min(first*g.SliceSize, g.Size)
	if whole && !bytes.Equal(had, header) {
		right := slices.Concat(header, slices.Concat(g.slices[:first]...))
		kept = len(had) - commonSuffix(had, right)
		if g.mayReplaceEdge(had, right, bytes.HasPrefix(had, header) || r.output.ending <= wipedLayer) {
			kept = 0
		}
	}
	if kept > 0 {
		r.output.put(run{had[:kept], unmended})
		g.start = g.startBySlices()
	} else if r.output.ending == zeros && bytes.HasPrefix(had, []byte{0}) {
		r.output.putDoubt()
	}
	at := r.window.base + g.start - layer.HeaderSize
	r.output.put(compared(header, r.window.between(at, at+layer.HeaderSize)))
}

// keepStrays sets aside the bytes inside a whole group, and inside its record, that may not be thrown away.
func (r *Repairer) keepStrays(g *group, data []byte, recordStart int, lastPacket layer.Mark) {
	w := &r.window
	strays, end, due := g.appendStrays(r.strays, data)
	if !g.Last {
		end, due = recordStart-w.base, nil
	}
	r.strays = g.appendIfStray(strays, w.between(w.base+end, lastPacket.End), due, (lastPacket.Index+1)*g.PacketSize())
}

// endOfLayer returns an index that is likely the end of a whole layer, or an earlier one if
// the bytes before that may be a neighbour's.
func (r *Repairer) endOfLayer(g *group, lastPacket layer.Mark, likely int) int {
	w := &r.window
	had, right := w.between(lastPacket.End, likely), r.records[0][(lastPacket.Index+1)*g.PacketSize():]
	isBounded := likely == len(w.buffer) || bytes.HasPrefix(w.buffer[likely:], []byte(layer.StreamMagic)) ||
		bytes.HasSuffix(had, right[len(right)-layer.FooterSize:])
	if g.mayReplaceEdge(had, right, isBounded) {
		return likely
	}
	return lastPacket.End + memory.CommonPrefix(had, right)
}

// putSlices queues a group's data. A slice that is still lost is given as whatever stands in its place.
func (r *Repairer) putSlices(g *group, data []byte, places []int, whole bool) {
	due := g.start
	for i, slice := range g.slices {
		if slice == nil {
			slice = g.bytesAt(data[:min(g.nextFound(i), len(data))], i, places[i])
		}
		if slice == nil {
			slice = make([]byte, g.sizeOf(i))
		}
		next := g.runOf(i, slice, whole)
		if next.condition == sound && g.at[i] != due && (i == 0 || g.at[i-1] != nowhere) {
			r.output.put(run{nil, mended}) // Bytes had been added.
		}
		r.output.putData(next)
		due = places[i] + len(slice)
	}
}

// compared returns right bytes as a run, by whether the input had them.
func compared(right, had []byte) run {
	if bytes.Equal(right, had) {
		return run{right, sound}
	}
	return run{right, mended}
}

// comparePackets returns a record as runs, by which of its packets the input had in place.
func comparePackets(record, had []byte, packetSize int) (runs []run) {
	if bytes.Equal(record, had) {
		return []run{{record, sound}}
	}
	for right := range slices.Chunk(record, packetSize) {
		n := min(len(right), len(had))
		runs, had = append(runs, compared(right, had[:n])), had[n:]
	}
	if len(had) > 0 {
		runs = append(runs, run{nil, mended})
	}
	return runs
}
