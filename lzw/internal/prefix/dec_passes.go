package prefix

import (
	"github.com/plzw/plzw/lzw/internal/phrase"
	"github.com/plzw/plzw/lzw/internal/piece"
)

// These are the passes of a batchDecoder in plain Go. A step's kind is a coin
// toss to the branch predictor, so they choose with masks, 0 or ^0. Subtracting
// a mask adds 0 or 1 to a count.

// meaning is what a step's symbol says, in the form that measure needs.
type meaning struct {
	run, band, kind, joins                  uint8
	hasLongRun, isResume, isEntry, isProven int8
}

var meanings = func() (all [256]meaning) {
	for symbol := range all {
		m, tier := &all[symbol], uint8(symbol&tierMask)
		m.run, m.kind = uint8(symbol>>tierBits), min(tier, sourceCount)
		if m.run == longRun {
			m.hasLongRun = -1
		}
		switch {
		case tier < firstEntryTier:
			m.isResume = -1
		case tier < firstProvenTier:
			m.isEntry, m.band, m.joins = -1, tier-firstEntryTier, 1
		default:
			// The bands past the last are empty, and so refused.
			m.isProven, m.band = -1, min(tier-firstProvenTier, bands)
			if m.band < rejoinBands {
				m.joins = 1
			}
		}
	}
	return all
}()

// padded returns the numbers that are not yet taken, and the room after them.
func (n *numbers) padded() *[batchSize]uint32 {
	return (*[batchSize]uint32)(n.values[n.taken:cap(n.values)])
}

// measureGo fills in the steps from first on, which have the given symbols.
func (d *batchDecoder) measureGo(r *payloadReader, symbols []byte, first int) {
	// Two loops, because one would not fit the registers.
	runs, extensions, resumes := r.runs.padded(), r.extensions.padded(), r.resumes.padded()
	var run, extension, resume uint32
	for i, symbol := range symbols {
		m, step := &meanings[symbol], uint(first+i)%batchSize
		d.runs[step] = uint32(m.run) + runs[run%batchSize]&uint32(m.hasLongRun)
		d.lengths[step] = extensions[extension%batchSize]&uint32(m.isEntry) |
			(resumes[resume%batchSize]+1)&uint32(m.isResume)
		run, extension, resume = run-uint32(m.hasLongRun), extension-uint32(m.isEntry), resume-uint32(m.isResume)
	}
	r.runs.taken += int(run)
	r.extensions.taken += int(extension)
	r.resumes.taken += int(resume)

	entries, proven := d.measured.entries, d.measured.proven
	for i, symbol := range symbols {
		m, step := &meanings[symbol], uint(first+i)%batchSize
		entries += d.runs[step]
		count := entries&uint32(m.isEntry) | proven&uint32(m.isProven)
		end := count >> (m.band & 31)
		youngest := count - 1 - end>>1
		d.sizes[step] = end - end>>1 - uint32(m.isResume)
		d.places[step] = (firstEntry+youngest)&uint32(m.isEntry) | (d.firstProven+2*youngest)&uint32(m.isProven)
		d.kinds[step], d.joins[step] = uint32(m.kind), uint32(m.joins)
		entries, proven = entries+1, proven+uint32(m.joins)
	}
	d.measured = listSizes{entries, proven}
}

// resolveGo finds where each phrase is copied from and how long it is, and adds
// the steps to the lists. It reports whether they all lie between 0 and end.
func (d *batchDecoder) resolveGo(count int, end uint32) bool {
	table := d.table
	// First the look-ups alone: in a loop this short, their cache misses overlap.
	for step := range min(count, batchSize) {
		place, tail := d.places[step], d.tails[step]
		place -= tail + tail&uint32(int32(d.firstProven-1-place)>>31)
		d.places[step], d.froms[step] = place, table[place]
	}
	at, entry, proven := d.at, uint(firstEntry+d.resolved.entries), uint(d.firstProven+2*d.resolved.proven)
	for step := range min(count, batchSize) {
		run := d.runs[step]
		starts := (*[4]uint32)(table[entry : entry+4 : entry+4])
		starts[0], starts[1], starts[2], starts[3] = at, at+1, at+2, at+3
		for i := uint32(4); i <= run; i++ {
			table[entry+uint(i)] = at + i
		}
		at, entry = at+run, entry+uint(run)+1

		place := uint(d.places[step])
		item := table[place : place+2 : place+2]
		length := item[1] - item[0] + d.lengths[step]
		d.froms[step], d.lengths[step] = at-item[0], length
		joined := table[proven : proven+2 : proven+2]
		joined[0], joined[1] = at, at+length
		at, proven = at+length, proven+2*uint(d.joins[step])
		if at > end {
			return false
		}
	}

	latest, second, third, at := d.sources[0], d.sources[1], d.sources[2], d.at
	for step := range min(count, batchSize) {
		kind, distance := d.kinds[step], d.froms[step]
		if kind == 0 {
			distance = latest
		}
		if kind == 1 {
			distance = second
		}
		if kind == 2 {
			distance = third
		}
		if kind >= 2 {
			third = second
		}
		if kind != 0 {
			second = latest
		}
		latest, at = distance, at+d.runs[step]
		if distance > at {
			return false
		}
		d.froms[step], at = at-distance, at+d.lengths[step]
	}
	d.sources[0], d.sources[1], d.sources[2] = latest, second, third
	d.at, d.resolved = at, d.measured
	return true
}

// copyGo writes the steps from a place in text on.
func (d *batchDecoder) copyGo(count int, text []byte, start uint32, literals []byte) {
	text, literals = text[:len(text)+piece.Slack], literals[:len(literals)+piece.Slack]
	at, taken := uint(start), uint(0)
	for step := range min(count, batchSize) {
		// Moving a fixed size is quicker than moving the right one. The excess is
		// overwritten by what comes next, or falls in the Slack.
		run := uint(d.runs[step])
		*(*[16]byte)(text[at : at+16 : at+16]) = [16]byte(literals[taken : taken+16 : taken+16])
		if run > 16 {
			copy(text[at:at+run], literals[taken:])
		}
		at, taken = at+run, taken+run
		from, length := d.froms[step], d.lengths[step]
		if length <= min(phrase.Short, uint32(at)-from) {
			phrase.CopyShort(text, uint32(at), from)
		} else {
			phrase.Copy(text, uint32(at), from, length)
		}
		at += uint(length)
	}
}
