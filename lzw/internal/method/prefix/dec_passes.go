package prefix

import (
	"github.com/plzw/plzw/lzw/internal/basics/phrase"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// These are the passes of a batchDecoder in plain Go. A step's kind is a coin toss to
// the branch predictor, so they use it as an index. Each loop's state fits the registers.

// The ways to make a phrase, as indices.
const (
	byEntry = iota
	byProven
	byResuming
)

// meaning is what a step's symbol says of its phrase, in the form that the passes need.
// With four fields, it stays in registers.
type meaning struct{ by, band, kind, joins uint8 }

var meanings = func() (all [256]meaning) {
	for symbol := range all {
		switch tier := uint8(symbol & tierMask); {
		case tier < firstEntryTier:
			all[symbol] = meaning{by: byResuming, kind: tier}
		case tier < firstProvenTier:
			all[symbol] = meaning{byEntry, tier - firstEntryTier, sourceCount, 1}
		default:
			// The bands past the last are empty, and so refused.
			band := min(tier-firstProvenTier, bands)
			all[symbol] = meaning{byProven, band, sourceCount, 1 - min(band/rejoinBands, 1)}
		}
	}
	return all
}()

// noNumbers stands in for the sequence that a proven phrase lacks.
var noNumbers [batchSize]uint32

// padded returns the numbers that are not yet taken, and the room after them.
func (n *numbers) padded() *[batchSize]uint32 {
	return (*[batchSize]uint32)(n.values[n.taken:cap(n.values)])
}

// measureGo fills in the steps from first on, which have the given symbols.
func (d *batchDecoder) measureGo(r *payloadReader, symbols []byte, first int) {
	d.takeRuns(r, symbols, first)
	d.takeLengths(r, symbols, first)

	// A resumed phrase is the only item of a third list, which is the table's empty one.
	counts := [4]uint32{byResuming: 1}
	firsts, strides := [4]uint32{byEntry: firstEntry, byProven: d.firstProven}, [4]uint32{byEntry: 1, byProven: 2}
	entries, proven := d.measured.entries, d.measured.proven
	step := uint(first)
	for _, symbol := range symbols {
		m := meanings[symbol]
		step %= batchSize
		d.kinds[step], d.joins[step] = uint32(m.kind), uint32(m.joins)
		counts[byEntry], counts[byProven] = entries+d.runs[step], proven
		entries, proven = counts[byEntry]+1, proven+uint32(m.joins)
		by := uint(m.by) % 4
		end := counts[by] >> (m.band & 31)
		d.sizes[step], d.places[step] = end-end>>1, firsts[by]+(counts[by]-1-end>>1)*strides[by]
		step++
	}
	d.measured = listSizes{entries, proven}
}

func (d *batchDecoder) takeRuns(r *payloadReader, symbols []byte, first int) {
	runs, longRuns := d.runs[first:][:len(symbols)], r.runs.padded()
	taken := uint(0)
	for i, symbol := range symbols {
		class := uint(symbol) >> tierBits
		isLong := (class + 1) / (longRun + 1)
		runs[i], taken = uint32(class)+longRuns[taken%batchSize]*uint32(isLong), taken+isLong
	}
	r.runs.taken += int(taken)
}

func (d *batchDecoder) takeLengths(r *payloadReader, symbols []byte, first int) {
	lengths, taken := d.lengths[first:][:len(symbols)], [4]uint{}
	numbers := [4]*[batchSize]uint32{byEntry: r.extensions.padded(), &noNumbers, r.resumes.padded()}
	for i, symbol := range symbols {
		by := uint(meanings[symbol].by) % 4
		lengths[i] = numbers[by][taken[by]%batchSize] + uint32(by/byResuming)
		taken[by]++
	}
	r.extensions.taken += int(taken[byEntry])
	r.resumes.taken += int(taken[byResuming])
}

// resolveGo finds where each phrase is copied from and how long it is, and adds
// the steps to the lists. It reports whether they all lie between 0 and end.
func (d *batchDecoder) resolveGo(count int, end uint32) bool {
	d.locate(count)
	if !d.enter(count, end) || !d.followSources(count) {
		return false
	}
	d.resolved = d.measured
	return true
}

// locate finds the items in the table, and loads them. In a loop this short, the cache misses overlap.
func (d *batchDecoder) locate(count int) {
	table, lastEntry := d.table, d.firstProven-1
	for step := range min(count, batchSize) {
		place, tail := d.places[step], d.tails[step]
		place -= tail + tail&uint32(int32(lastEntry-place)>>31)
		d.places[step], d.froms[step] = place, table[place]
	}
}

// enter adds the steps to the lists. It leaves each item's distance in froms, and each phrase's start in tails.
func (d *batchDecoder) enter(count int, end uint32) bool {
	table := d.table
	at := d.at
	entry, proven := uint(firstEntry+d.resolved.entries), uint(d.firstProven+2*d.resolved.proven)
	for step := range min(count, batchSize) {
		run := d.runs[step]
		starts := (*[4]uint32)(table[entry : entry+4 : entry+4])
		*starts = [4]uint32{at, at + 1, at + 2, at + 3}
		for i := uint32(4); i <= run; i++ {
			table[entry+uint(i)] = at + i
		}
		at, entry = at+run, entry+uint(run)+1

		place := uint(d.places[step])
		length, start := table[place+1], table[place]
		length += d.lengths[step] - start
		d.froms[step], d.lengths[step] = at-start, length
		d.tails[step] = at
		table[proven+1], table[proven] = at+length, at
		at, proven = at+length, proven+2*uint(d.joins[step])
		if at > end {
			return false
		}
	}
	d.at = at
	return true
}

// followSources turns the distances into places, a source's for a resumed phrase.
func (d *batchDecoder) followSources(count int) bool {
	latest, second := d.sources[0], d.sources[1]
	third := d.sources[2]
	for step := range min(count, batchSize) {
		kind, distance := d.kinds[step], d.froms[step]
		if kind == 2 {
			distance = third
		}
		if kind >= 2 {
			third = second
		}
		if kind == 1 {
			distance = second
		}
		if kind == 0 {
			distance = latest
		}
		if kind != 0 {
			second = latest
		}
		latest = distance
		if distance > d.tails[step] {
			return false
		}
		d.froms[step] = d.tails[step] - distance
	}
	d.sources = [4]uint32{latest, second, third}
	return true
}

// copyGo writes the steps from a place in text on.
func (d *batchDecoder) copyGo(count int, text []byte, start uint32, literals []byte) {
	text, literals = text[:len(text)+piece.Slack], literals[:len(literals)+piece.Slack]
	at, taken := uint(start), uint(0)
	count = min(count, batchSize)
	for step := 0; step < count; step++ {
		// The usual steps have a loop of their own, which calls nothing and so spills nothing.
		// Moving a fixed size is quicker than moving the right one. The excess is
		// overwritten by what comes next, or falls in the Slack.
		for ; step < count; step++ {
			i := uint(step) % batchSize
			run, from := uint(d.runs[i]), uint(d.froms[i])
			length := uint(d.lengths[i])
			if run > 16 || length > phrase.Short || from+length > at+run {
				break
			}
			to := (*[16 + phrase.Short]byte)(text[at : at+16+phrase.Short : at+16+phrase.Short])
			*(*[16]byte)(to[:]) = [16]byte(literals[taken : taken+16 : taken+16])
			source := (*[phrase.Short]byte)(text[from : from+phrase.Short : from+phrase.Short])
			low, high := [16]byte(source[:]), [16]byte(source[16:])
			*(*[16]byte)(to[run:]), *(*[16]byte)(to[run+16:]) = low, high
			at, taken = at+run+length, taken+run
		}
		if step < count {
			run := uint(d.runs[step])
			copy(text[at:at+run], literals[taken:])
			phrase.Copy(text, uint32(at+run), d.froms[step], d.lengths[step])
			at, taken = at+run+uint(d.lengths[step]), taken+run
		}
	}
}
