package seek

import (
	"bytes"
	"cmp"
	"context"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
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
func (z *ReaderAt) claim(number int, r *request) (*cachedBlock, load, error) {
	z.mutex.Lock()
	defer z.mutex.Unlock()
	for ; r.ctx.Err() == nil; z.wait(r.ctx) {
		cached := z.cache.use(number)
		if cached != nil && r.isServedBy(&cached.text) {
			return cached, load{}, nil
		}
		if z.loading[number] {
			continue
		}
		if l := z.plan(number, cached, r, z.loadBudget/2); z.held == 0 || z.held+l.cost <= z.loadBudget {
			for i := l.first; i < l.end; i++ {
				z.loading[i] = true
			}
			z.held += l.cost
			return nil, l, nil
		}
	}
	return nil, load{}, r.ctx.Err()
}

// wait returns when a load has ended, or ctx is done. It needs the mutex.
func (z *ReaderAt) wait(ctx context.Context) {
	cancel := context.AfterFunc(ctx, func() { z.release(load{}) })
	defer cancel()
	z.changed.Wait()
}

// plan joins to a block those after it that the request needs too, within maxLength.
func (z *ReaderAt) plan(number int, cached *cachedBlock, r *request, maxLength int64) load {
	// Going on in a block means decoding its start again. So only a first read of it
	// stops early, and only if it does not seem to be part of a scan.
	isScan := r.textLength == 0 && z.cache.peek(number-1) != nil
	l := load{first: number, end: number + 1, whole: cached != nil || isScan}
	first := &z.extents[number]
	end, largest := first.Position+int64(first.Length()), textSize(first)
	if cached != nil {
		l.framed = cached.framed
	}
	// A load ends at a block that needs earlier ones, as those need loads of their own.
	for ; l.framed == nil && !z.reachesBack.Load() && l.end < len(z.extents); l.end++ {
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

// load fills the request from the blocks of l, and caches them. It stops at one whose text is not
// the original, and returns it. No error is cached, as it may be a passing one of the underlying reader.
func (z *ReaderAt) load(l load, r *request) (*cachedBlock, error) {
	first, last := &z.extents[l.first], &z.extents[l.end-1]
	fetched, fetchErr := l.framed, error(nil)
	if err := z.decoders.admit(first); err != nil {
		return nil, err
	}
	if fetched == nil {
		fetched = make([]byte, last.Position-first.Position+int64(last.Length()))
		fetched, fetchErr = fault.CheckedReadAt(z.file, fetched, first.Position)
	}
	for number := l.first; number < l.end; number++ {
		e := &z.extents[number]
		framed := fetched[min(e.Position-first.Position, int64(len(fetched))):]
		framed = framed[:min(len(framed), e.Length())]
		needed := min(r.end(), e.End())
		size, textLength := int(needed-e.Offset), r.textLength
		if l.whole {
			size, textLength = e.Size(), 0
		}
		text, err := z.decode(r.ctx, e, framed, size, textLength)
		if err := cmp.Or(e.Refuted(), r.ctx.Err()); err != nil {
			return nil, err
		}
		if len(framed) < e.Length() {
			err = cmp.Or(fetchErr, err)
		}
		cached := &cachedBlock{number: number, text: text}
		if err == nil && text.Size() < e.Size() {
			cached.framed = framed
			if len(framed) < len(fetched) {
				cached.framed = bytes.Clone(framed)
			}
		}
		z.mutex.Lock()
		z.cache.add(cached)
		z.mutex.Unlock()
		if !text.IsOriginal() || r.textLength > 0 {
			z.reachesBack.Store(true)
			if r.isServedBy(&text) {
				return cached, nil
			}
			return nil, err
		}
		r.fill(e.Offset, text.Bytes)
		if r.offset < needed {
			return nil, err
		}
	}
	return nil, nil
}

// decode returns a block's start, with at least size original bytes, or with textLength bytes of text
// if that is not 0. After an error it returns all that is sound.
func (z *ReaderAt) decode(
	ctx context.Context, e *frame.Extent, framed []byte, size, textLength int,
) (text block.Text, err error) {
	d, err := z.decoders.get(ctx)
	if err != nil {
		return text, err
	}
	defer z.decoders.put(d)

	headerErr := e.Parse(&d.headers, framed)
	if textLength > 0 {
		size = e.Size()
	}
	pieces, total := frame.Prefix(d.headers.Pieces, size)
	if len(pieces) == 0 {
		return text, headerErr
	}
	err = text.Begin(&d.headers.Parts[0], e.Offset, nil, &z.config)
	if err == nil {
		err = text.Admit(total, len(framed), z.decoders.maxMemory-z.decoders.share)
	}
	if err == nil {
		text.Bytes = make([]byte, 0, text.Room(total)+piece.Slack)
	}
	for i := 0; i < len(pieces) && err == nil && (textLength == 0 || len(text.Bytes) < textLength); i++ {
		_, err = text.Decode(&d.Decoder, pieces[i:i+1], framed)
		err = cmp.Or(err, ctx.Err())
	}
	if cap(text.Bytes) > 2*(len(text.Bytes)+piece.Slack) {
		text.Bytes = append(make([]byte, 0, len(text.Bytes)+piece.Slack), text.Bytes...)
	}
	return text, cmp.Or(err, headerErr)
}
