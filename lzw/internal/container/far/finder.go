package far

import (
	"cmp"
	"io"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/noise"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// thresholds say which repeats are worth a copy, and where to look for them.
type thresholds struct {
	spacing int // of the anchors
	// The shortest copy: from anywhere, from near the last one's source, and in step with that.
	anywhere, nearby, inStep int
	// After a copy, the next reach bytes are looked for from behind its source's end to ahead of it.
	reach, behind, ahead int
}

var (
	inWindow = thresholds{spacing: 64, anywhere: 64, nearby: 24, inStep: 16, reach: 256, behind: 256, ahead: 1024}
	// A patch keeps so few bytes that its dictionary has little, and so shorter copies pay.
	inBase = thresholds{spacing: 8, anywhere: 40, nearby: 24, inStep: 10, reach: 2048, behind: 512, ahead: 4096}
)

// Finder splits the pieces of a stream into kept bytes and copies:
//
//  1. It enters the anchors of the base, and of all kept bytes, in tables (anchor.go).
//  2. It looks up each anchor of a piece, and extends what it finds both ways. A long match is a copy.
//  3. After a copy, it looks for the next near its source, as an edit is mostly followed by more
//     of the same (follow.go). That finds repeats too short to have an anchor, which cost less too.
type Finder struct {
	Wholes []Whole // of the next piece, in order

	Stop piece.Stop // of the reading of the base; it may be nil

	window      Window
	base        base
	windowTable table
	baseTable   table
	gears       gears
	follower    follower
	started     bool // the base has been read
	hasWindow   bool // a block has ended
	hasWholes   bool // a piece has had some
	blockOffset int64
	// familiar is how many of the last anchors, out of allFamiliar, the current block already had.
	familiar int

	// These are for the current piece:
	text       []byte
	anchors    []anchor
	done       int   // how much of it has been split
	passed     int   // its anchors up to here are in a run that is better kept
	pieceStart int64 // its place in the window
	place      int64 // of its next kept byte
	list       List
	numbers    map[Name]int // of the list's sources
}

const (
	allFamiliar = 1 << 12
	// Each anchor has this share in Finder.familiar.
	familiarShare = 32
	// Where all is familiar, a copy must be so many times longer. The block's own dictionary then
	// has most of it, for less than a copy costs.
	familiarFactor = 9
)

// FinderMemory returns the most bytes that a Finder holds.
func FinderMemory(window int64, hasBase bool) int64 {
	const forPiece = 12 << 20 // its anchors and its list, and the rounding of the tables
	total := WindowMemory(window) + 8*int64(slotsFor(window-1, inWindow.spacing)) + forPiece
	if hasBase {
		total += 8*maxSlots + basePages*basePageSize + 4<<20
	}
	return total
}

// Reset starts a stream. The base may be nil. It is read once the stream has a piece.
func (f *Finder) Reset(window int64, base io.ReaderAt) {
	f.window.Reset(window)
	f.base.file = base
	f.started, f.hasWindow = false, false
	f.blockOffset, f.place = 0, 0
	f.familiar, f.hasWholes = 0, false
}

func (f *Finder) start() {
	f.started, f.follower = true, follower{near: f.follower.near}
	f.gears.fill()
	f.base.reset(f.base.file)
	if f.numbers == nil {
		f.numbers = map[Name]int{}
	}
	if f.base.size == 0 {
		return
	}
	f.baseTable.reset(f.base.size, inBase.spacing)
	chunk := make([]byte, min(f.base.size, piece.MaxSize))
	// The chunks overlap, so that no anchor is lost between them.
	for place := int64(0); place < f.base.size && f.base.err == nil; place += piece.MaxSize - hashed {
		text, err := fault.CheckedReadAt(f.base.file, chunk[:min(f.base.size-place, piece.MaxSize)], place)
		f.base.fail(err)
		f.enter(&f.baseTable, text, place)
		f.base.err = cmp.Or(f.base.err, piece.Stopped(f.Stop))
	}
}

func (f *Finder) enter(t *table, text []byte, place int64) {
	f.findAnchors(text, t.threshold)
	for _, a := range slices.Backward(f.anchors) {
		t.enter(a.hash, place+int64(a.at))
	}
}

func (f *Finder) findAnchors(text []byte, threshold uint64) {
	// A patch is worth a close look. So are Wholes, whose blocks are short and leave more repeats to copies.
	if f.base.size == 0 && !f.hasWholes && noise.LooksRandom(text) {
		f.anchors = f.gears.skim(f.anchors[:0], text, threshold)
	} else {
		f.anchors = f.gears.scan(f.anchors[:0], text, threshold)
	}
}

// EndBlock lets later blocks copy from a block's kept bytes. size is that of its original bytes.
func (f *Finder) EndBlock(kept []byte, size int) {
	if !f.hasWindow {
		// The table is made only now, so that a stream of one block never pays for it.
		f.hasWindow = true
		f.windowTable.reset(f.window.size-1, inWindow.spacing)
		for at := len(kept) &^ (piece.MaxSize - 1); at >= 0; at -= piece.MaxSize {
			f.enter(&f.windowTable, kept[at:min(at+piece.MaxSize, len(kept))], int64(at))
		}
	}
	f.window.Add(f.blockOffset, kept)
	f.blockOffset += int64(size)
}

// Split appends a piece's list to dst, and moves its kept bytes to the front of text.
// It returns how many those are. The error is one of the base.
func (f *Finder) Split(dst, text []byte) (_ []byte, kept int, err error) {
	if !f.started {
		f.start()
	}
	f.text, f.pieceStart = text, f.place
	f.done, f.passed = 0, 0
	f.hasWholes = f.hasWholes || len(f.Wholes) > 0
	f.list.reset()
	clear(f.numbers)
	f.search()
	f.follower.endPiece(len(text))
	listed := f.list.Append(dst, f.blockOffset)
	if len(listed)-len(dst) > f.list.Copied() {
		f.list.reset()
		listed = f.list.Append(listed[:len(dst)], f.blockOffset)
	}
	end := 0
	for _, c := range f.list.Copies {
		kept, end = kept+copy(text[kept:], text[end:c.At]), c.End()
	}
	kept += copy(text[kept:], text[end:])
	f.text, f.place = nil, f.pieceStart+int64(kept)
	return listed, kept, f.base.err
}

func (f *Finder) search() {
	var threshold uint64
	if f.hasWindow {
		threshold = f.windowTable.threshold
	}
	if f.base.size > 0 {
		threshold = max(threshold, f.baseTable.threshold)
	}
	// next is a match that follows on from the last copy. An anchor may yet find one before it.
	next := f.followOn()
	f.anchors = f.anchors[:0]
	if threshold > 0 && next.length() < len(f.text) {
		f.findAnchors(f.text, threshold)
	}
	for i, a := range f.anchors {
		if later := i + lookAhead; later < len(f.anchors) && f.hasWindow {
			f.windowTable.prefetch(f.anchors[later].hash)
		}
		for next.length() > 0 && a.at > next.at+hashed/2 {
			next = f.take(next)
		}
		if a.at <= max(f.done, f.passed) {
			continue
		}
		m := f.lookUp(a)
		if next.length() > 0 && m.end <= next.end {
			m.end = min(m.end, next.at)
		}
		if f.pays(&m, m.thresholds().anywhere) {
			next = f.take(m)
		}
	}
	for next.length() > 0 {
		next = f.take(next)
	}
}

// lookAhead is how many anchors ahead the table is asked for.
const lookAhead = 8

// pays reports whether a match is long enough, given the shortest that its kind may be.
func (f *Finder) pays(m *match, shortest int) bool {
	if len(f.Wholes) > 0 {
		f.spareWholes(m)
	}
	if !m.name.InBase {
		shortest += shortest * (familiarFactor - 1) * f.familiar / allFamiliar
	}
	switch {
	case m.length() < shortest || m.length() >= alwaysPays:
		return m.length() >= shortest
	case m.length() < longPeriod && m.repeats(&f.follower.recent[0]):
		f.passed = m.end
		return false
	}
	return m.name.InBase || varied(f.text[m.at:m.end]) >= shortest/2
}

const (
	// A match this long is a copy, whatever is in it.
	alwaysPays = 16 << 10
	// From this period on, the copies for a whole block cost less than keeping one period.
	longPeriod = 2 << 10
)

// varied returns how many bytes of a text are in words that differ from the word before. The others
// cost a method next to nothing, and taking them out would only break up the rows of an image.
func varied(text []byte) (count int) {
	for ; len(text) >= 16; text = text[8:] {
		if [8]byte(text) != [8]byte(text[8:]) {
			count += 8
		}
	}
	return count + len(text)
}

// lookUp returns the longest match that the tables give for an anchor, and enters it.
func (f *Finder) lookUp(a anchor) (best match) {
	if f.base.size > 0 && a.hash < f.baseTable.threshold {
		best = f.matchAt(&f.base, a.at, f.baseTable.find(a.hash, f.base.size))
	}
	if !f.hasWindow || a.hash >= f.windowTable.threshold {
		return best
	}
	here := f.place + int64(a.at-f.done)
	found := f.windowTable.find(a.hash, here)
	f.familiar -= f.familiar / familiarShare
	if found > f.window.end {
		// The block's first such anchor stays, for in a run it has the most after it.
		f.familiar += allFamiliar / familiarShare
		return best
	}
	m := f.matchAt(&f.window, a.at, found)
	if !f.pays(&m, inWindow.anywhere) {
		f.windowTable.enter(a.hash, here)
	} else if m.length() > best.length() {
		return m
	}
	return best
}

// matchAt returns the match around the bytes before an anchor, and before a place in a store.
func (f *Finder) matchAt(s store, at int, place int64) match {
	if place <= 0 {
		return match{}
	}
	return f.sourceAt(s, place-1).extend(f.text, f.done, at-1, place-int64(at))
}

func (f *Finder) sourceAt(s store, place int64) placedSource {
	source := s.sourceAt(place)
	if !source.name.InBase {
		source.low = max(source.low, f.pieceStart-f.window.size)
	}
	return source
}

// take makes a match a copy, and returns the match that follows on from it.
func (f *Finder) take(m match) match {
	number, known := f.numbers[m.name]
	if !known {
		number = len(f.list.Sources)
		f.numbers[m.name], f.list.Sources = number, append(f.list.Sources, Source{Name: m.name})
	}
	c, s := Copy{m.at, m.length(), number, int(int64(m.at) + m.step - m.start)}, &f.list.Sources[number]
	s.Extent, s.Checksum = max(s.Extent, c.From+c.Length), piece.ExtendChecksum(s.Checksum, f.text[m.at:m.end])
	f.list.Copies = append(f.list.Copies, c)
	f.place, f.done = f.place+int64(m.at-f.done), m.end
	f.follower.add(m)
	return f.followOn()
}
