package parity

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// A ReaderAt serves a read in these steps:
//
//  1. The atlas finds the layer, and so the group, that the bytes belong to (atlas.go).
//  2. The first read of a group fetches its record, and keeps the slices' checksums (readerat_group.go).
//  3. The read fetches whole slices, and checks them.
//  4. If one is wrong, the group is fetched and mended, and the mended slices are kept.

// ReaderAt reads any part of a file that may be damaged, and gives the bytes as they were
// written. Bytes that have no parity, or that it cannot mend, come as they are. It mends wrong
// and unreadable bytes. A file that was cut, or whose bytes have moved, needs [Repair].
//
// It is meant for lzw.NewReaderAt, which has checksums of its own, and so reads straight
// from the file until it meets damage. While the file is sound, the parity then costs nothing.
// After that, and for other callers, the first read in each group of 8 to 16 MiB also
// fetches the group's parity, and a read of damage fetches that group once.
//
// It is safe for concurrent use. It takes up to twice [Memory], and starts no goroutine.
type ReaderAt struct {
	checker
	atlas atlas

	// loading lets one group be fetched at a time, which bounds the memory.
	loading sync.Mutex

	mutex  sync.Mutex
	groups map[int64]*knownGroup // by the position of the record
	held   int                   // bytes, in groups
	damage map[Span]condition
	load   float64
}

type checker = layer.Checker

// NewReaderAt returns a ReaderAt for the size bytes of r. It reads none of them yet.
func NewReaderAt(r io.ReaderAt, size int64) *ReaderAt {
	return &ReaderAt{
		checker: layer.NewChecker(r), atlas: atlas{file: r, size: size},
		groups: map[int64]*knownGroup{}, damage: map[Span]condition{},
	}
}

// ReadAt implements io.ReaderAt. An error of the file is returned only for bytes that could not be mended.
func (r *ReaderAt) ReadAt(p []byte, position int64) (n int, err error) {
	if position < 0 {
		return 0, errors.New("parity: negative offset")
	}
	inFile := p[:min(int64(len(p)), max(r.atlas.size-position, 0))]
	for n < len(inFile) && err == nil {
		var read int
		read, err = r.readRun(inFile[n:], position+int64(n))
		n += read
	}
	if err == nil && n < len(p) {
		err = io.EOF
	}
	return n, err
}

// Report tells of the damage in the groups that have been mended so far. Its Protected counts the layers that were met.
func (r *ReaderAt) Report() Report {
	report := Report{Protected: r.atlas.protected()}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	byPosition := func(a, b Span) int { return cmp.Compare(a.Position, b.Position) }
	for _, span := range slices.SortedFunc(maps.Keys(r.damage), byPosition) {
		report.add(span, r.damage[span])
	}
	report.Load = r.load
	return report
}

// readRun fills the start of p, as far as that lies in one region of one group, or in no layer.
func (r *ReaderAt) readRun(p []byte, position int64) (int, error) {
	l, end := r.atlas.layerAt(position)
	if l == nil {
		return r.readRaw(p[:min(int64(len(p)), end-position)], position)
	}
	run := l.RunAt(position - l.start)
	p = p[:min(len(p), run.Length)]
	s := site{l, run.Group}
	g := r.know(s)
	if run.Region == layer.InData && g.table != nil {
		return r.readSlices(p, s, run.At, g)
	}
	n, err := r.readRaw(p, position)
	switch {
	case run.Region == layer.InHeader && g.hasPackets:
		header := layer.AppendHeader(nil, l.Percent)[run.At:]
		if err != nil || !bytes.HasPrefix(header, p) {
			r.note(Span{l.start, int64(layer.HeaderSize)}, mended)
		}
		return copy(p, header), nil
	case run.Region == layer.InRecord && g.hasPackets && (err != nil || !g.recordIsSound):
		if !g.isMended {
			g = r.mend(s, g)
		}
		if g.record != nil {
			return copy(p, g.record[run.At:]), nil
		}
	}
	return n, err
}

func (r *ReaderAt) readRaw(p []byte, position int64) (int, error) {
	read, err := fault.CheckedReadAt(r.atlas.file, p, position)
	return len(read), err
}

// readSlices fills p with a group's data from an index on.
func (r *ReaderAt) readSlices(p []byte, s site, at int, g *knownGroup) (n int, _ error) {
	shape, table := s.Shape(), g.table
	first := at / shape.SliceSize
	start := first * shape.SliceSize
	end := min((at+len(p)-1)/shape.SliceSize*shape.SliceSize+shape.SliceSize, s.Size)
	data := make([]byte, end-start)
	err := s.readData(data, start)
	hasMended := false
	for k, slice := range cut(nil, data, shape) {
		i := first + k
		if sliceChecksum(slice) != checksumIn(table, i) {
			if _, known := g.slices[i]; !known && !hasMended {
				g, hasMended = r.mend(s, g), true
			}
			if g.slices[i] != nil {
				slice = g.slices[i]
			} else if err != nil {
				return n, err
			}
		}
		n += copy(p[n:], slice[at+n-i*shape.SliceSize:])
	}
	return n, nil
}
