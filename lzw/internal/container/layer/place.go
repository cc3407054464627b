package layer

import "io"

// Region is one of the three things that a layer's bytes can be.
type Region uint8

// The regions. The footer counts as a part of the last record.
const (
	InHeader Region = iota
	InData
	InRecord
)

// Run is some bytes of a layer that lie in one region of one group. The header is group 0's.
type Run struct {
	Group
	Region Region
	At     int // in the header, the group's data, or its record
	Length int
}

// RunAt returns the longest run that starts at a position, which counts from the layer's header.
func (l Layer) RunAt(position int64) Run {
	last, recordSize := l.LastGroup(), int64(RecordSize(l.Percent))
	if position < int64(HeaderSize) {
		return Run{l.Group(0), InHeader, int(position), HeaderSize - int(position)}
	}
	// Each record before the last stands one stride after the one before it.
	records := min(max(position-l.RecordPosition(0), 0)/(GroupSize+recordSize), last.Number)
	for _, number := range [...]int64{records, min(records+1, last.Number)} {
		g := l.Group(number)
		if at := position - l.RecordPosition(number); 0 <= at && at < int64(g.RecordSize()) {
			return Run{g, InRecord, int(at), g.RecordSize() - int(at)}
		}
	}
	if position > l.RecordPosition(records) {
		records++
	}
	offset := position - int64(HeaderSize) - records*recordSize
	g := l.Group(min(offset/GroupSize, last.Number))
	return Run{g, InData, int(offset - g.Number*GroupSize), int(min(GroupSize-offset%GroupSize, l.DataSize-offset))}
}

// Group returns one of the layer's groups.
func (l Layer) Group(number int64) Group {
	if last := l.LastGroup(); number == last.Number {
		return last
	}
	return Group{Percent: l.Percent, Number: number, Size: GroupSize}
}

// RecordPosition returns where a group's record stands, counted from the layer's header.
func (l Layer) RecordPosition(group int64) int64 {
	return int64(HeaderSize) + min(RecordOffset(group), l.DataSize) + group*int64(RecordSize(l.Percent))
}

// Checker marks an io.ReaderAt that checks and mends what it reads from another. A caller
// with checksums of its own can read that other one, until it meets damage.
type Checker struct{ file io.ReaderAt }

// NewChecker returns the mark to embed in a reader of file.
func NewChecker(file io.ReaderAt) Checker { return Checker{file} }

func (c Checker) unchecked() io.ReaderAt { return c.file }

// Unchecked returns the file under r if r has a Checker, and otherwise nil.
func Unchecked(r io.ReaderAt) io.ReaderAt {
	if checker, ok := r.(interface{ unchecked() io.ReaderAt }); ok {
		return checker.unchecked()
	}
	return nil
}
