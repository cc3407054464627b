package parity

import (
	"bytes"
	"slices"

	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// This file turns a group, as far as it was mended, into the Repairer's output.

// putGroup queues a group, and queues or holds its record.
func (r *Repairer) putGroup(s sighting, g *group, whole bool) {
	w := &r.window
	base, recordEnd := w.base, w.recordEnd(s)
	data := w.buffer[base:w.marks[s.anchor].At]
	if g.Number == 0 {
		at := base + g.start - layer.HeaderSize
		if at > base {
			r.passOn(at)
			return // The group is taken up again when nothing stands before it.
		}
		r.output.put(compared(layer.AppendHeader(nil, g.Percent), w.between(at, at+layer.HeaderSize)))
	} else if g.start > 0 {
		r.output.put(run{data[:g.start], unmended})
	}
	places := g.likelyPlaces()
	if g.Number > 0 && r.heldAt != layer.GroupSize && g.isInPlace() {
		r.output.held = append([]run{{nil, mended}}, r.output.held...) // The record itself had moved.
	}
	r.putSlices(g, data, places, whole)
	dataEnd := base + min(places[g.Slices], len(data))

	recordStart := w.clamp(max(s.start, dataEnd))
	remains := w.buffer[recordStart:recordEnd]
	var record []run
	if whole {
		r.output.report.Load = max(r.output.report.Load, g.load)
		r.records[0] = r.coder.encode(r.records[0], g.Record, g.slices)
		record = comparePackets(r.records[0], remains, g.PacketSize())
	} else {
		r.records[0] = append(r.records[0][:0], remains...)
		record = []run{{r.records[0], unmended}}
		if len(remains) == g.RecordSize() && !anyLost(g.packets) {
			record[0].condition = sound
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
	r.previous = layer.Group{}
	w.take(recordEnd)
}

// putSlices queues a group's data. A slice that is still lost is given as whatever stands in its place.
func (r *Repairer) putSlices(g *group, data []byte, places []int, whole bool) {
	// If all the slices are there and yet the digest fails, there is no telling which is wrong.
	doubted := !whole && !anyLost(g.slices)
	due := g.start
	for i, slice := range g.slices {
		state := sound
		switch {
		case slice == nil:
			state, slice = unmended, g.bytesAt(data[:min(g.nextFound(i), len(data))], i, places[i])
			if slice == nil {
				slice = make([]byte, g.sizeOf(i))
			}
		case doubted:
			state = unmended
		case g.at[i] == nowhere:
			state = mended
		case g.at[i] != due && (i == 0 || g.at[i-1] != nowhere):
			r.output.put(run{nil, mended})
		}
		r.output.putData(run{slice, state})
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
