package parity

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

const (
	// maxHeld is the most bytes that a ReaderAt keeps of its groups. It takes the checksums of 16 GiB of a file.
	maxHeld = 8 << 20
	// sectorSize is the least that is given up as unreadable.
	sectorSize = 4 << 10
)

// site is a group of a layer that has been found in a file.
type site struct {
	in *placedLayer
	layer.Group
}

func (s site) recordPosition() int64 { return s.in.start + s.in.RecordPosition(s.Number) }

// dataPosition returns where a byte of the group's data would stand, but for the records before it.
func (s site) dataPosition(at int) int64 {
	return s.in.start + int64(layer.HeaderSize) + s.Number*layer.GroupSize + int64(at)
}

func (s site) readData(p []byte, at int) error {
	return readAround(s.in.records.View(s.in.file), p, s.dataPosition(at), s.RecordSize())
}

// readAround fills p, with zeros for the sectors that cannot be read, and returns the first error.
// It gives up once more than tolerance bytes have failed, since the whole store may be down.
func readAround(file io.ReaderAt, p []byte, position int64, tolerance int) (first error) {
	var read func(p []byte, position int64)
	read = func(p []byte, position int64) {
		if tolerance < 0 {
			return
		}
		got, err := fault.CheckedReadAt(file, p, position)
		first = cmp.Or(first, err)
		p, position = p[len(got):], position+int64(len(got))
		clear(p)
		toBorder := int(sectorSize - position%sectorSize)
		switch {
		case errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded):
			tolerance = -1
		case len(p) <= toBorder:
			tolerance -= len(p)
		default:
			// A store may fail a whole call for one sector, so halving is the only way to find that.
			half := toBorder + (len(p)-toBorder)/(2*sectorSize)*sectorSize
			read(p[:half], position)
			read(p[half:], position+int64(half))
		}
	}
	read(p, position)
	return first
}

// knownGroup is what a ReaderAt keeps of a group. It never changes, so reads can share it.
type knownGroup struct {
	hasPackets    bool   // so the layer is where the atlas says
	recordIsSound bool   // as it stands in the file
	table         []byte // nil if too few packets are left

	isMended bool
	slices   map[int][]byte // the damaged ones: mended, or nil if they are beyond repair
	record   []byte         // as it was written, if it is damaged and the data is whole
}

// know returns what is known of a group, at least from its record.
func (r *ReaderAt) know(s site) *knownGroup {
	if g := r.kept(s); g != nil {
		return g
	}
	return r.loadUnlessReplaced(s, nil)
}

// mend returns a group after a repair, for a read that has met damage which stale does not account for.
func (r *ReaderAt) mend(s site, stale *knownGroup) *knownGroup { return r.loadUnlessReplaced(s, stale) }

func (r *ReaderAt) kept(s site) *knownGroup {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.groups[s.recordPosition()]
}

// loadUnlessReplaced fetches a group's record, and if there is a stale group, mends the data too.
func (r *ReaderAt) loadUnlessReplaced(s site, stale *knownGroup) *knownGroup {
	r.loading.Lock()
	defer r.loading.Unlock()
	if newer := r.kept(s); newer != nil && newer != stale && (stale == nil || newer.isMended) {
		return newer // Another read has done the work meanwhile.
	}
	var c coder
	record := make([]byte, s.RecordSize())
	err := readAround(s.in.file, record, s.recordPosition(), len(record))
	g := groupOf(s.Group, record)
	g.table = c.decodeTable(g.Shape, g.packets)
	known := &knownGroup{hasPackets: g.hasPackets(), table: bytes.Clone(g.table)}
	known.recordIsSound = !anyLost(g.packets) && (!s.Last || bytes.HasSuffix(record, s.in.AppendFooter(nil)))
	if stale != nil && known.hasPackets {
		r.mendInto(known, s, g, record, &c)
	}
	// An error may pass, so what it has cost is not kept.
	if err == nil || known.table != nil {
		r.keep(s, known)
	}
	return known
}

// groupOf returns a group with the packets that stand in their places in its record. If
// some are strays from another file, those that agree with the most others count.
func groupOf(want layer.Group, record []byte) *group {
	var marks []layer.Mark
	best, votes := layer.Record{Group: want}, map[layer.Record]int{}
	for m := range layer.Marks(record) {
		if m.Group == want && m.RecordAt() == 0 {
			marks = append(marks, m)
			votes[m.Record]++
		}
		if votes[m.Record] > votes[best] {
			best = m.Record
		}
	}
	g := new(group)
	g.reset(best, 0)
	for _, m := range marks {
		if m.Record == best {
			g.packets[m.Index] = record[m.At:m.End]
		}
	}
	return g
}

// mendInto fetches a group's data, and leaves in known what has to be put right in that and in its record.
func (r *ReaderAt) mendInto(known *knownGroup, s site, g *group, record []byte, c *coder) {
	data := make([]byte, s.Size)
	err := s.readData(data, 0)
	known.isMended, known.slices = true, map[int][]byte{}
	var whole bool
	if g.table == nil {
		whole = g.claimByDigest(data)
	} else {
		g.claimInPlace(data, 0)
		_, whole = c.mend(g, data, nil)
	}
	for i, slice := range g.slices {
		span := Span{s.in.records.FilePosition(s.dataPosition(i * g.SliceSize)), int64(g.sizeOf(i))}
		switch {
		case g.at[i] != nowhere:
		case slice != nil && (whole || anyLost(g.slices)):
			known.slices[i] = bytes.Clone(slice)
			r.note(span, mended)
		case err == nil:
			known.slices[i] = nil
			fallthrough
		default:
			r.note(span, unmended)
		}
	}
	if whole && !known.recordIsSound {
		known.record = c.encode(nil, g.Record, g.slices)
		position := s.recordPosition()
		for _, packet := range comparePackets(known.record, record, g.PacketSize()) {
			r.note(Span{position, int64(len(packet.bytes))}, packet.condition)
			position += int64(len(packet.bytes))
		}
	}
	if whole {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.load = max(r.load, g.load)
	}
}

func (r *ReaderAt) note(span Span, c condition) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if c != sound {
		r.damage[span] = c
	}
}

func (r *ReaderAt) keep(s site, g *knownGroup) {
	const overhead = 256 // of the struct and its place in the map
	size := overhead + len(g.table) + len(g.record) + len(g.slices)*s.Shape().SliceSize
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.held+size > maxHeld {
		clear(r.groups)
		r.held = 0
	}
	r.groups[s.recordPosition()] = g
	r.held += size
}
