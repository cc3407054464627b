package prefix

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/phrase"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/phasein"
)

// item is a phrase in one of a context's lists.
//
//	bits 63-32  its start
//	bits 31-8   its length
//	bits 7-0    its last byte, so that the next step need not wait for the text
type item uint64

func makeItem(start, length uint32, last byte) item {
	return item(start)<<32 | item(length)<<8 | item(last)
}

// pageSize is the number of items in a page. The 512 lists grow by pages from
// one store, so that their memory follows the block and not the longest list.
const pageSize = 64

type list struct {
	pages []uint32 // where each starts in the store
	count uint32
	next  uint32 // where the next item goes, unless count is a multiple of pageSize
}

// contextDecoder decodes the context method. It cannot work in passes, since
// each tail's alphabet depends on the last byte of the step before.
type contextDecoder struct {
	lists   *[256][2]list // the entry list and the proven list
	store   []item
	limit   memory.Limit // of store
	sources sources
}

func (d *contextDecoder) reset() {
	if d.lists == nil {
		d.lists = new([256][2]list)
	}
	room := 0
	for context := range d.lists {
		for i := range d.lists[context] {
			l := &d.lists[context][i]
			l.pages, l.count = l.pages[:0], 0
			room += cap(l.pages)
		}
	}
	// If each block made another list long, their room would add up.
	if room > 4*cap(d.store)/pageSize {
		clear(d.lists[:])
	}
	d.store, d.sources = d.store[:0], firstSources
}

func (d *contextDecoder) add(l *list, it item) {
	if l.count%pageSize == 0 {
		d.addPage(l)
	}
	d.store[l.next] = it
	l.next++
	l.count++
}

func (d *contextDecoder) addPage(l *list) {
	l.next = uint32(len(d.store))
	l.pages, d.store = append(l.pages, l.next), d.store[:len(d.store)+pageSize]
}

// reserve makes room for more items, in a block of about the given size.
func (d *contextDecoder) reserve(items, blockSize int) error {
	partPages := min(items, 2*256) * pageSize
	slots := len(d.store) + items + partPages
	if slots <= cap(d.store) {
		return nil
	}
	// As in the prefix method, there are three steps.
	room := 0
	for _, quarters := range [...]int{1, 3, 8} {
		room = blockSize*quarters/4 + 2*min(2*blockSize, 2*256)*pageSize
		if room >= slots {
			break
		}
	}
	if room < slots || d.limit.Check(8*int64(cap(d.store)+room)) != nil {
		room = slots + slots/2 // A smaller step may fit.
	}
	if err := d.limit.Check(8 * int64(cap(d.store)+room)); err != nil {
		return err
	}
	grown := memory.Sized([]item(nil), room)[:len(d.store)]
	copy(grown, d.store)
	memory.Release(d.store)
	d.store = grown
	return nil
}

// addRun writes literals after a byte, and returns the last byte.
func (d *contextDecoder) addRun(text []byte, at uint32, last byte, run []byte) byte {
	for i, b := range run {
		text[at+uint32(i)] = b
		d.add(&d.lists[last][0], makeItem(at+uint32(i), 1, b))
		last = b
	}
	return last
}

// expand writes the piece text[start:], whose payload r has read.
func (d *contextDecoder) expand(text []byte, start int, r *payloadReader, payload []byte) error {
	if err := d.reserve(2*len(r.symbols)+len(r.literals), piece.ExpectedBlockSize(text)); err != nil {
		return err
	}
	at, end := uint32(start), uint32(len(text))
	last := byte(0)
	if start > 0 {
		last = text[start-1]
	}
	text = text[:len(text)+piece.Slack]
	literals, heads := r.literals, r.headsAt
	odd := r.oddAt
	for _, symbol := range r.symbols {
		m := meanings[symbol]
		if run := uint32(symbol >> tierBits); run > 0 {
			if run == longRun {
				run += r.runs.take()
			}
			if run > min(uint32(len(literals)), end-at) {
				return errLength
			}
			last = d.addRun(text, at, last, literals[:run])
			at, literals = at+run, literals[run:]
		}

		own := &d.lists[last]
		var from, length uint32
		if m.by == byResuming {
			if d.sources[m.kind] > at {
				return errLength
			}
			from, length = at-d.sources[m.kind], 1+r.resumes.take()
		} else {
			l := &own[m.by&1]
			bandEnd := l.count >> (m.band & 31)
			if bandEnd == 0 {
				return phrase.ErrIndex
			}
			size := bandEnd - bandEnd>>1
			tail, headBits, oddBits := decodeSplit(phasein.Window(payload, heads), phasein.Window(payload, odd), size)
			heads, odd = heads+headBits, odd+oddBits
			number := l.count - 1 - bandEnd>>1 - tail
			found := d.store[l.pages[number/pageSize]+number%pageSize]
			from, length = uint32(found>>32), uint32(found)>>8
			last = byte(found)
			if m.by == byEntry {
				length += r.extensions.take()
			}
		}
		if length > end-at {
			return errLength
		}
		if length <= min(phrase.Short, at-from) {
			phrase.CopyShort(text, at, from)
		} else {
			phrase.Copy(text, at, from, length)
		}
		if m.by != byProven {
			last = text[from+length-1]
		}

		made := makeItem(at, length, last)
		d.add(&own[0], made)
		if m.joins != 0 {
			d.add(&own[1], made)
		}
		d.sources.use(kind(m.kind), at-from)
		at += length
	}
	if len(literals) != int(end-at) {
		return errLength
	}
	d.addRun(text, at, last, literals)
	return r.finish(payload, heads, odd)
}

// take returns the next number, or 0 if there are no more.
func (n *numbers) take() uint32 {
	n.taken++
	if n.taken > len(n.values) {
		return 0
	}
	return n.values[n.taken-1]
}

// decodeSplit joins the head and the odd bit that begin two windows into one
// flat code over size. It returns the value, and how many bits it took from each.
func decodeSplit(heads, odd uint64, size uint32) (value uint32, headBits, oddBits uint64) {
	k := uint(bits.Len32(size>>1)) & 31
	value, length := phasein.DecodeFlat(heads&^(^uint64(0)>>k)|odd>>k, size)
	return value, uint64(k), uint64(length - k)
}
