package parity

import (
	"bytes"
	"iter"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// A record proves what its layer held, but not what the bytes were that stand in a lost part's
// place. They may be all that is left of a neighbour in a joined file. This file decides which
// may be thrown away. The others stay in the output, beside the layer, where no decoder passes them.
//
//   - Between two places that are known to be the layer's, as many bytes as were lost are only wrong.
//   - Any others must have no header, trailer or packet that the mended layer lacks.
//   - At the layer's edge, if their number is wrong, one run of added or dropped bytes must explain them.
//   - Zeros that run on from a lost edge are not padding for certain: a whole stream may have stood there.
//   - An abandoned start of a layer goes if the same bytes follow it.

const (
	// fingerprintSize takes in a record's check, or the checksum of a compact stream.
	fingerprintSize = 16
	// minAbandoned is enough of a layer's start to hold a checksum of its data. Less could be any file's.
	minAbandoned = 64
	// maxRestarts is how many times in a row a transfer may have been begun again.
	maxRestarts = 8
	// doubtByte stands among zeros that may hide a loss, so that they cannot pass for padding.
	doubtByte = 0xA5
)

// shortestWipe is the zeros that the shortest stream would leave.
var shortestWipe = make([]byte, layer.ShortestStream)

// abandonedStart returns the length of what a restarted transfer has left at the window's start, or 0.
func (w *window) abandonedStart() int {
	if len(w.marks) < 2 || w.headerAtBase() == 0 {
		return 0
	}
	abandoned := w.between(w.base, w.marks[1].At)
	for _, m := range w.marks[1:min(len(w.marks), 1+maxRestarts)] {
		if !m.IsHeader || len(abandoned) < minAbandoned {
			break
		} else if bytes.HasPrefix(w.buffer[m.At:], abandoned) && !(layer.Layer{}).HasOtherFooter(abandoned) {
			return len(abandoned)
		}
	}
	return 0
}

// mayReplaceEdge reports whether the right bytes of a layer's start or end may take the place
// of those that the input had. isBounded says that the layer is known to reach just so far.
func (g *group) mayReplaceEdge(had, right []byte, isBounded bool) bool {
	if len(had) == len(right) && isBounded {
		return true
	}
	same := memory.CommonPrefix(had, right)
	isExplained := len(had) == len(right) || same+commonSuffix(had, right) >= min(len(had), len(right))
	return isExplained && g.holdsRecordsOf(had, same)
}

// appendStrays appends those of the bytes before and between a whole group's slices that may not be thrown
// away. It returns the index after the last slice that was found, and the slices that are due from there on.
func (g *group) appendStrays(strays, data []byte) (_ []byte, end int, due []byte) {
	end = max(g.start, 0)
	for i, at := range g.at {
		if at == nowhere {
			due = append(due, g.slices[i]...)
			continue
		}
		// What stands before a layer's first slice is its edge.
		if at > end && (g.Number > 0 || i > g.firstFound()) {
			strays = g.appendIfStray(strays, data[end:at], due, 0)
		}
		end, due = at+g.sizeOf(i), due[:0]
	}
	return strays, end, due
}

// appendIfStray appends bytes from inside a layer, unless they may give way to the data
// that is due and so many bytes of a record. Added bytes may have split one of the data's own headers.
func (g *group) appendIfStray(strays, had, due []byte, recordLength int) []byte {
	if len(had) == len(due)+recordLength || g.holdsRecordsOf(had, memory.CommonPrefix(had, due)) {
		return strays
	}
	return append(strays, had...)
}

// holdsRecordsOf reports whether a whole group has all the records that can be made out in some
// bytes. It takes no offence at a magic number in so many of the first, which are known to be right.
func (g *group) holdsRecordsOf(had []byte, right int) bool {
	for m := range layer.Marks(had) {
		if !m.IsHeader && m.Record != g.Record {
			return false
		}
	}
	// Repeated bytes have their records in order, so a few turns through the group are enough, and bound the time.
	const turns = 3
	i := 0
	for fingerprint := range fingerprints(had, right) {
		for ; g.Slices == 0 || !g.sliceHas(i%g.Slices, fingerprint); i++ {
			if i == turns*g.Slices {
				return false
			}
		}
	}
	return true
}

// sliceHas reports whether some bytes begin in a slice.
func (g *group) sliceHas(i int, fingerprint []byte) bool {
	slice := g.slices[i]
	if bytes.Contains(slice, fingerprint) {
		return true
	}
	return i+1 < g.Slices && bytes.Contains(slices.Concat(tail(slice), head(g.slices[i+1])), fingerprint)
}

func head(p []byte) []byte { return p[:min(len(p), fingerprintSize)] }
func tail(p []byte) []byte { return p[max(len(p)-fingerprintSize, 0):] }

// fingerprints yields the telling bytes of each block's header, trailer and note's foot
// in p, and of each start of a stream or note from an index on.
func fingerprints(p []byte, from int) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		var part frame.Part
		var trailer frame.Trailer
		for at, marker := range p {
			ahead, size := p[at:], 0
			switch {
			case frame.BeginsBlock(marker) && part.Parse(ahead):
				size = part.HeaderSize
			case frame.IsTrailerMarker(marker):
				size = trailer.Parse(ahead)
			case marker == frame.NoteFootMarker:
				if _, ok := frame.ParseNoteFoot(ahead); ok {
					size = frame.NoteFootSize
				}
			case at >= from && bytes.HasPrefix(ahead, []byte(frame.Magic)) && !bytes.HasPrefix(ahead, []byte(Magic)):
				size = len(head(ahead))
			}
			if size > 0 && !yield(tail(ahead[:size])) {
				return
			}
		}
	}
}

func commonSuffix(a, b []byte) (n int) {
	for n < min(len(a), len(b)) && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	return n
}
