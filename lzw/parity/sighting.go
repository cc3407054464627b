package parity

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// A failing disk can put a part of another file, or of this one, in place of the
// bytes that it loses, and the packets in that pass their checks. So this file
// chooses a record by how well it fits the place at which the next group is due.

const (
	// maxMarks is how many marks are weighed at once: four whole records at the least.
	// It keeps the time linear in a file of many small layers.
	maxMarks = 1024
	// maxRivals is how many records are tried for one place.
	maxRivals = 3
)

// sighting is what the window holds of one record. Its indices are the window's.
type sighting struct {
	layer.Record
	anchor     int // the packet that fits best, among the window's marks
	start, end int // of the record, by that packet's account
	groupStart int // by the same account; for a layer's first group, of the header
}

// nearMarks returns the marks that are weighed.
func (w *window) nearMarks() []layer.Mark { return w.marks[:min(len(w.marks), maxMarks)] }

// sightings returns the record whose group starts nearest to the window's start, and then any
// others that claim the same place. removed is the group whose record is no longer in the window.
func (w *window) sightings(removed layer.Group) []sighting {
	distance := func(s sighting) int { return max(s.groupStart-w.base, w.base-s.groupStart) }
	var all []sighting
	limit := len(w.buffer)
	for i, m := range w.nearMarks() {
		if m.At >= limit {
			break
		} else if m.IsHeader {
			continue
		}
		s := sighting{Record: m.Record, anchor: i, start: m.RecordAt()}
		s.groupStart = s.start - m.Lead()
		if m.Number == 0 {
			s.groupStart -= layer.HeaderSize
		} else if !m.Follows(removed) {
			s.groupStart -= layer.RecordSize(m.Percent)
		}
		if last := len(all) - 1; last < 0 || all[last].Record != s.Record || all[last].start != s.start {
			s.end = s.start + m.RecordSize()
			all = append(all, s)
			if distance(s) == 0 {
				limit = min(limit, s.end) // Nothing can fit better.
			}
		}
	}
	slices.SortStableFunc(all, func(a, b sighting) int { return cmp.Compare(distance(a), distance(b)) })

	var chosen []sighting
	for _, s := range all {
		isKnown := slices.ContainsFunc(chosen, func(c sighting) bool { return c.Record == s.Record })
		if len(chosen) < maxRivals && !isKnown && s.start < all[0].end && all[0].start < s.end {
			chosen = append(chosen, s)
		}
	}
	return chosen
}

// findPackets puts the bytes of each of the record's packets, wherever it is, in its place in packets.
func (w *window) findPackets(packets [][]byte, s sighting) {
	for _, m := range w.marks[:min(len(w.marks), s.anchor+maxMarks)] {
		if m.Record == s.Record {
			packets[m.Index] = w.buffer[m.At:m.End]
		}
	}
}

// recordEnd returns the record's last sound packet, and where the record ends, though bytes may
// have been added to it or dropped from it.
func (w *window) recordEnd(s sighting) (last layer.Mark, end int) {
	last, repeated := w.marks[s.anchor], false
	for _, m := range w.marks[s.anchor+1 : min(len(w.marks), s.anchor+maxMarks)] {
		switch {
		case m.Record != s.Record || m.At > s.end+maxShift:
		case m.RecordAt() == last.RecordAt() || m.RecordAt() == s.start:
			last, repeated = m, m.RecordAt() != s.start && repeated
		case m.Index <= last.Index:
			repeated = true // This and what follows is a stray, or the same file joined on again.
		case !repeated:
			last = m
		}
	}
	end = last.RecordAt() + s.RecordSize()
	if !s.Last {
		return last, w.clamp(end)
	}
	// What stands in the place of a cut end may be the next file.
	tail := w.between(last.End, end+maxShift)
	footer := s.Layer().AppendFooter(nil)
	if bytes.HasPrefix(w.between(end-len(footer), end), footer) {
		return last, end
	}
	if next := bytes.Index(tail, []byte(layer.StreamMagic)); next >= 0 {
		tail = tail[:next]
	}
	if at := bytes.Index(tail, footer); at >= 0 {
		return last, last.End + at + len(footer)
	}
	return last, min(end, last.End+len(tail))
}

// layerStart returns where the header of a layer's first group is or was. It
// reports false if nothing but the record speaks for that place.
func (w *window) layerStart(s sighting) (int, bool) {
	if s.groupStart == w.base {
		return w.base, true
	}
	start, shift := s.groupStart, -1
	for _, m := range w.marks[:s.anchor] {
		moved := max(m.At-s.groupStart, s.groupStart-m.At)
		if m.IsHeader && m.Percent == s.Percent && m.At >= s.groupStart-maxShift && (shift < 0 || moved < shift) {
			start, shift = m.At, moved
		}
	}
	return start, shift >= 0
}
