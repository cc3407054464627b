package seek

import (
	"bytes"
	"cmp"

	"github.com/plzw/plzw/lzw/internal/block"
	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/piece"
)

const (
	// maxLoadGap is the most bytes between two blocks that one call reads through:
	// enough for an index, or for an end and a header.
	maxLoadGap = 16 << 10
)

// load is a run of neighbouring blocks that one goroutine fetches and decodes.
type load struct {
	first, end int    // the blocks' numbers
	framed     []byte // the first block's bytes, if the cache has them
	whole      bool   // the last block is decoded to its end, needed or not
	cost       int64
}

// claim returns the cached block if it serves the request, and otherwise a load
// that begins with it. It waits while that block is loading, or memory is short.
func (z *ReaderAt) claim(number int, r *request) (*cachedBlock, load) {
	z.mutex.Lock()
	defer z.mutex.Unlock()
	for ; ; z.changed.Wait() {
		cached := z.cache.use(number)
		if cached != nil && r.offset < z.extents[number].Offset+int64(len(cached.text)) {
			return cached, load{}
		}
		if z.loading[number] {
			continue
		}
		if l := z.plan(number, cached, r, z.loadBudget/2); z.held == 0 || z.held+l.cost <= z.loadBudget {
			for i := l.first; i < l.end; i++ {
				z.loading[i] = true
			}
			z.held += l.cost
			return nil, l
		}
	}
}

// plan joins to a block those after it that the request needs too, within maxLength.
func (z *ReaderAt) plan(number int, cached *cachedBlock, r *request, maxLength int64) load {
	// Going on in a block means decoding its start again. So only a first read of it
	// stops early, and only if it does not seem to be part of a scan.
	l := load{first: number, end: number + 1, whole: cached != nil || z.cache.peek(number-1) != nil}
	first := &z.extents[number]
	end, largest := first.Position+int64(first.Length()), first.Size()
	if cached != nil {
		l.framed = cached.framed
	}
	for ; l.framed == nil && l.end < len(z.extents); l.end++ {
		next := &z.extents[l.end]
		nextEnd := next.Position + int64(next.Length())
		if next.Offset >= r.end() || next.Offset != z.extents[l.end-1].End() || next.Position-end > maxLoadGap ||
			nextEnd-first.Position > maxLength || z.loading[l.end] || z.cache.peek(l.end) != nil {
			break
		}
		end, largest = nextEnd, max(largest, next.Size())
	}
	l.cost = end - first.Position + int64(largest)
	return l
}

func (z *ReaderAt) release(l load) {
	z.mutex.Lock()
	defer z.mutex.Unlock()
	for i := l.first; i < l.end; i++ {
		delete(z.loading, i)
	}
	z.held -= l.cost
	z.changed.Broadcast()
}

// load fills the request from the blocks of l, and caches them. No error is
// cached, as it may be a passing one of the underlying reader.
func (z *ReaderAt) load(l load, r *request) error {
	first, last := &z.extents[l.first], &z.extents[l.end-1]
	fetched, fetchErr := l.framed, error(nil)
	if err := z.decoders.admit(first); err != nil {
		return err
	}
	if fetched == nil {
		fetched = make([]byte, last.Position-first.Position+int64(last.Length()))
		fetched, fetchErr = frame.ReadAt(z.file, fetched, first.Position)
	}
	for number := l.first; number < l.end; number++ {
		e := &z.extents[number]
		framed := fetched[min(e.Position-first.Position, int64(len(fetched))):]
		framed = framed[:min(len(framed), e.Length())]
		needed := min(r.end(), e.End())
		size := int(needed - e.Offset)
		if l.whole {
			size = e.Size()
		}
		text, err := z.decode(e, framed, size)
		if err := e.Refuted(); err != nil {
			return err
		}
		if len(framed) < e.Length() {
			err = cmp.Or(fetchErr, err)
		}
		cached := &cachedBlock{number: number, text: text}
		if err == nil && len(text) < e.Size() {
			cached.framed = framed
			if len(framed) < len(fetched) {
				cached.framed = bytes.Clone(framed)
			}
		}
		z.mutex.Lock()
		z.cache.add(cached)
		z.mutex.Unlock()
		r.fill(e, text)
		if r.offset < needed {
			return err
		}
	}
	return nil
}

// decode returns at least size bytes of a block's start, or an error and all that is sound.
func (z *ReaderAt) decode(e *frame.Extent, framed []byte, size int) ([]byte, error) {
	d := z.decoders.get()
	defer z.decoders.put(d)

	headerErr := e.Parse(&d.headers, framed)
	pieces, total := frame.Prefix(d.headers.Pieces, size)
	if len(pieces) == 0 {
		return nil, headerErr
	}
	var text block.Text
	err := text.Begin(&d.headers.Parts[0], e.Offset, nil, z.dictionary)
	if err == nil {
		err = text.Admit(total, z.decoders.maxMemory, z.decoders.maxMemory-z.decoders.share)
	}
	if err == nil {
		text.Bytes = make([]byte, 0, total+piece.Slack)
		_, err = text.Decode(&d.Decoder, pieces, framed)
	}
	return text.Bytes, cmp.Or(err, headerErr)
}
