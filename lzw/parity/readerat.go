package parity

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// maxTables is how many groups' checksums a ReaderAt keeps. They take 4 MiB, and cover 8 GiB of a file.
const maxTables = 1024

// ReaderAt reads any part of a file that may be damaged, and gives the bytes as they were
// written. Bytes that have no parity, or that it cannot mend, come as they are. It mends wrong
// and unreadable bytes. A file that was cut, or whose bytes have moved, needs [Repair].
//
// It is meant for lzw.NewReaderAt, which has checksums of its own, and so reads straight
// from the file until it meets damage. While the file is sound, the parity then costs nothing.
// After that, and for other callers, the first read in each group of 8 to 16 MiB also fetches the
// group's parity, to check by. A read of damage, or of the parity itself, fetches that whole group.
//
// It is safe for concurrent use. It takes up to twice [Memory], and starts no goroutine.
type ReaderAt struct {
	checker

	mutex  sync.Mutex // It is held while a record or a group is fetched, which bounds the memory.
	atlas  atlas
	tables map[layer.Site][]byte // of the slices' checksums
	latest mendedSite
	damage map[Span]condition
	load   float64
}

type checker = layer.Checker

// mendedSite is all the bytes of a site, as far as the parity has mended them.
type mendedSite struct {
	site  layer.Site
	bytes []byte
	lost  []Span // by their indices
	err   error  // of reading
}

// NewReaderAt returns a ReaderAt for the size bytes of r. It reads none of them yet.
func NewReaderAt(r io.ReaderAt, size int64) *ReaderAt {
	return &ReaderAt{
		checker: layer.NewChecker(r), atlas: atlas{file: r, size: size},
		tables: map[layer.Site][]byte{}, damage: map[Span]condition{},
	}
}

// Report tells of the damage in the groups that have been mended so far. Its Protected counts the layers that were met.
func (r *ReaderAt) Report() Report {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	report := Report{Load: r.load}
	for _, site := range r.atlas.layers {
		report.Protected += site.End() - site.Start
	}
	byPosition := func(a, b Span) int { return cmp.Compare(a.Position, b.Position) }
	for _, span := range slices.SortedFunc(maps.Keys(r.damage), byPosition) {
		report.add(span, r.damage[span])
	}
	return report
}

// ReadAt implements io.ReaderAt. An error of the file is returned only for bytes that could not be mended.
func (r *ReaderAt) ReadAt(p []byte, position int64) (n int, err error) {
	if position < 0 {
		return 0, errors.New("parity: negative offset")
	}
	inFile := p[:min(int64(len(p)), max(r.atlas.size-position, 0))]
	for n < len(inFile) && err == nil {
		var read int
		read, err = r.readStretch(inFile[n:], position+int64(n))
		n += read
	}
	if err == nil && n < len(p) {
		err = io.EOF
	}
	return n, err
}

// readStretch fills the start of p, as far as that lies in one stretch of a site, or in no layer.
func (r *ReaderAt) readStretch(p []byte, position int64) (int, error) {
	r.mutex.Lock()
	site, index, bare := r.atlas.find(position)
	r.mutex.Unlock()
	if bare > 0 {
		read, err := fault.CheckedReadAt(r.atlas.file, p[:min(int64(len(p)), bare)], position)
		return len(read), err
	}
	_, length := site.Place(index)
	p = p[:min(len(p), length)]
	if r.readSound(p, site, index-site.DataIndex()) {
		return len(p), nil
	}

	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.latest.site != site {
		r.latest = r.mend(site)
	}
	isWanted := func(lost Span) bool { return lost.Position < int64(index+len(p)) && int64(index) < lost.end() }
	if r.latest.err != nil && slices.ContainsFunc(r.latest.lost, isWanted) {
		r.latest.site = layer.Site{} // The error may pass.
		return 0, r.latest.err
	}
	return copy(p, r.latest.bytes[index:]), nil
}

// readSound fills p from a place in a group's data, if the slices there pass their checksums.
func (r *ReaderAt) readSound(p []byte, site layer.Site, at int) bool {
	if at < 0 || at+len(p) > site.Size {
		return false
	}
	table, size := r.tableOf(site), site.Shape().SliceSize
	first, last := at/size, (at+len(p)-1)/size
	data := make([]byte, min((last+1)*size, site.Size)-first*size)
	if table == nil || r.fetch(data, site, site.DataIndex()+first*size) != nil {
		return false
	}
	for i, slice := range cut(data, site.Shape()) {
		if sliceChecksum(slice) != checksumIn(table, first+i) {
			return false
		}
	}
	copy(p, data[at-first*size:])
	return true
}

// tableOf returns a site's checksums, or nil if they are lost or all its bytes are at hand.
func (r *ReaderAt) tableOf(site layer.Site) []byte {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.latest.site == site {
		return nil
	}
	if len(r.tables) == maxTables {
		clear(r.tables)
	}
	if r.tables[site] == nil {
		record := make([]byte, site.RecordSize())
		_ = r.fetch(record, site, site.DataIndex()+site.Size) // A third of the packets will do.
		r.tables[site] = new(coder).decodeTable(site.Shape(), groupOf(site.Group, record).packets)
	}
	return r.tables[site]
}

// fetch fills p with a site's bytes from an index on, as the file has them.
func (r *ReaderAt) fetch(p []byte, site layer.Site, index int) (err error) {
	for len(p) > 0 {
		position, length := site.Place(index)
		length = min(length, len(p))
		err = cmp.Or(err, readAround(r.atlas.file, p[:length], position, site.RecordSize()))
		p, index = p[length:], index+length
	}
	return err
}

// mend fetches a site, puts right what it can, and notes the damage.
func (r *ReaderAt) mend(site layer.Site) mendedSite {
	m := mendedSite{site: site, bytes: make([]byte, site.Length())}
	m.err = r.fetch(m.bytes, site, 0)
	header, data := m.bytes[:site.DataIndex()], m.bytes[site.DataIndex():][:site.Size]
	record := m.bytes[site.DataIndex()+site.Size:]
	var c coder
	g := groupOf(site.Group, record)
	g.table = c.decodeTable(g.Shape, g.packets)
	g.claimFrom(data, 0)
	whole := c.mend(g, data)

	runs := []run{compared(layer.AppendHeader(nil, site.Percent)[:len(header)], header)}
	for i, had := range cut(data, g.Shape) {
		runs = append(runs, g.runOf(i, had, whole))
	}
	if whole {
		r.load = max(r.load, g.load)
		runs = append(runs, comparePackets(c.encode(nil, g.Record, g.slices), record, g.PacketSize())...)
	} else {
		runs = append(runs, run{record, g.recordCondition()})
	}
	index := 0
	for _, part := range runs {
		position, _ := site.Place(index)
		if part.condition != sound {
			r.damage[Span{position, int64(len(part.bytes))}] = part.condition
		}
		if part.condition == unmended {
			m.lost = withSpan(m.lost, Span{int64(index), int64(len(part.bytes))})
		}
		index += copy(m.bytes[index:], part.bytes)
	}
	return m
}

// groupOf returns a group with the packets that stand in their places in its record. If
// some are strays from another file, those that agree with the most others count.
func groupOf(want layer.Group, record []byte) *group {
	best, byRecord := layer.Record{Group: want}, map[layer.Record][]layer.Mark{}
	for m := range layer.Marks(record) {
		if m.Group == want && m.RecordAt() == 0 {
			byRecord[m.Record] = append(byRecord[m.Record], m)
		}
		if len(byRecord[m.Record]) > len(byRecord[best]) {
			best = m.Record
		}
	}
	g := newGroup(best, 0)
	for _, m := range byRecord[best] {
		g.packets[m.Index] = record[m.At:m.End]
	}
	return g
}
