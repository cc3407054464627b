package layer

import (
	"io"
	"slices"
	"sort"
)

// Map gives each stream of a file positions without gaps, as if no record stood in
// it, and turns them into those of the file. The zero Map changes nothing.
type Map struct {
	steps []step // in order
}

// step says that from a position on, the file's positions are greater by shift.
type step struct{ from, shift int64 }

// FilePosition returns where the byte with a position stands in the file.
func (m *Map) FilePosition(position int64) int64 {
	shift, _ := m.runAt(position)
	return position + shift
}

// runAt returns the shift at a position, and the position at which it next changes.
func (m *Map) runAt(position int64) (shift, end int64) {
	next := sort.Search(len(m.steps), func(i int) bool { return m.steps[i].from > position })
	end = never
	if next < len(m.steps) {
		end = m.steps[next].from
	}
	if next > 0 {
		shift = m.steps[next-1].shift
	}
	return shift, end
}

// leaveOut notes that n more bytes of the file stand before a position, and all after it.
func (m *Map) leaveOut(position, n int64) {
	last := len(m.steps) - 1
	if last >= 0 && m.steps[last].from == position {
		m.steps[last].shift += n
		return
	}
	shift, _ := m.runAt(position)
	m.steps = append(m.steps, step{position, shift + n})
}

// AddLayer notes a layer whose header is at a position of the file, before all that
// were added so far. Its data then runs on from the header, and no other byte moves.
func (m *Map) AddLayer(l Layer, position int64) {
	start, records := position+int64(HeaderSize), l.LastGroup().Number
	if records == 0 {
		return
	}
	steps := make([]step, 0, records+1)
	for group := range records {
		steps = append(steps, step{start + RecordOffset(group), (group + 1) * int64(RecordSize(l.Percent))})
	}
	m.steps = slices.Concat(append(steps, step{start + l.DataSize, 0}), m.steps)
}

// View returns file, read by the Map's positions.
func (m *Map) View(file io.ReaderAt) io.ReaderAt { return view{m, file} }

type view struct {
	*Map
	file io.ReaderAt
}

func (v view) ReadAt(p []byte, position int64) (n int, err error) {
	for {
		shift, end := v.runAt(position)
		if int64(len(p)-n) <= end-position {
			read, err := v.file.ReadAt(p[n:], position+shift)
			return n + read, err
		}
		run := p[n:][:end-position]
		if read, err := v.file.ReadAt(run, position+shift); read != len(run) {
			return n + min(max(read, 0), len(run)), err
		}
		n, position = n+len(run), end
	}
}
