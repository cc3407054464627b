package far

import "encoding/binary"

const (
	// The bytes near a source are entered by keys of keySize bytes, at every stride places.
	keySize, stride = 16, 4
	nearSlotsLog    = 12
	// Each copied byte earns so many steps of search. That keeps the time linear on any input.
	creditPerByte, maxCredit = 16, 1 << 18
)

// follower is what a Finder knows of its last copies.
type follower struct {
	recent [2]match // the last two that differ in step
	credit int
	near   []byte // around the end of one's source
	// slots has places in near. It is never emptied, as a stale one only fails to match.
	slots [1 << nearSlotsLog]uint16
}

func (w *follower) add(m match) {
	if w.recent[0].store != m.store || w.recent[0].step != m.step {
		w.recent[1] = w.recent[0]
	}
	w.recent[0], w.credit = m, min(w.credit+creditPerByte*m.length(), maxCredit)
}

// endPiece makes the recent copies count from the next piece's start.
func (w *follower) endPiece(size int) {
	for i := range w.recent {
		m := &w.recent[i]
		m.at, m.end = m.at-size, m.end-size
		m.step += int64(size)
		if m.end < -inBase.reach {
			*m = match{}
		}
	}
}

// followOn returns the first match after the last copy that is near the source of a recent one.
func (f *Finder) followOn() (best match) {
	for i := range f.follower.recent {
		last := &f.follower.recent[i]
		if last.store == nil {
			continue
		}
		end := min(last.end+last.thresholds().reach, len(f.text)-keySize)
		if best.length() > 0 {
			end = min(end, best.at)
		}
		m := f.follow(last, end)
		if m.length() > 0 && (best.length() == 0 || m.end <= best.at || m.at <= best.at && m.end > best.end) {
			best = m
		}
	}
	return best
}

// follow returns the first match near a copy's source that includes a byte up to end.
func (f *Finder) follow(last *match, end int) (best match) {
	w, e := &f.follower, last.thresholds()
	place := int64(last.end) + last.step
	if f.done > end || w.credit <= 0 {
		return match{}
	}
	source := f.sourceAt(last.store, place)
	low, high := max(place-int64(e.behind), source.low), min(place+int64(e.ahead), source.high)
	if high-low < keySize {
		return match{}
	}
	w.near = append(w.near[:0], make([]byte, high-low)...)
	read(source.store, w.near, low)
	w.enterNear(int(max(place-low, 0)))

	lastKey, inStep := len(w.near)-keySize, int(last.step-low)
	for at := f.done; at <= end; at++ {
		w.credit--
		key := (*[keySize]byte)(f.text[at:])
		if in := at + inStep; in >= 0 && in <= lastKey && [minLength]byte(w.near[in:]) == [minLength]byte(key[:]) {
			if m := f.tryNear(source, at, last.step); f.pays(&m, e.inStep) && m.length() >= best.length() {
				return m
			}
		}
		if in := int(*w.slot(key)); in <= lastKey && [keySize]byte(w.near[in:]) == *key {
			if m := f.tryNear(source, at, low+int64(in-at)); f.pays(&m, e.nearby) && m.end > best.end {
				if best.length() == 0 {
					end = min(at+2*stride, len(f.text)-keySize) // The right place may be among the next few.
				}
				best = m
			}
		}
	}
	return best
}

func (f *Finder) tryNear(source placedSource, at int, step int64) match {
	m := source.extend(f.text, f.done, at, step)
	f.follower.credit -= min(m.length(), inWindow.anywhere)
	return m
}

// enterNear enters the keys of near. Those just after the source's end come last, and so win.
func (w *follower) enterNear(sourceEnd int) {
	lastKey := len(w.near) - keySize
	for in := 0; in < min(sourceEnd, lastKey); in += stride {
		*w.slot((*[keySize]byte)(w.near[in:])) = uint16(in)
	}
	for in := lastKey; in >= sourceEnd; in -= stride {
		*w.slot((*[keySize]byte)(w.near[in:])) = uint16(in)
	}
	w.credit -= lastKey / stride
}

func (w *follower) slot(key *[keySize]byte) *uint16 {
	first, second := binary.LittleEndian.Uint64(key[:8]), binary.LittleEndian.Uint64(key[8:])
	hash := first*0x9E3779B97F4A7C15 + second*0xD6E8FEB86659FD93
	return &w.slots[hash>>(64-nearSlotsLog)]
}
