package parity

import "bytes"

// condition is what is known of some bytes of the output.
type condition uint8

const (
	foreign condition = iota // outside any layer
	sound
	mended
	unmended
)

// run is some bytes of the output that are in one condition.
type run struct {
	bytes     []byte
	condition condition
}

// ending is what the output so far ends with.
type ending uint8

const (
	wholeLayer ending = iota // or nothing at all
	wipedLayer               // whose last bytes were zeros in the input
	zeros                    // outside any layer, and enough to have been a stream
	otherBytes
)

// output queues the mended file, and keeps the report on it. A record is mended
// with its group but stands one group later, so output holds it back until then.
type output struct {
	queue    [][]byte
	position int64 // after the queue
	report   Report
	ending   ending
	// hasUnproved says that the parity does not vouch for all the bytes but padding.
	hasUnproved bool

	held      []run
	heldAfter int // bytes of data still to come before it
}

// put queues bytes as they are.
func (o *output) put(runs ...run) {
	for _, r := range runs {
		length := int64(len(r.bytes))
		o.report.add(Span{o.position, length}, r.condition)
		if r.condition != foreign {
			o.report.Protected += length
		}
		isBare := r.condition == foreign && len(bytes.TrimLeft(r.bytes, "\x00")) > 0
		o.hasUnproved = o.hasUnproved || isBare || r.condition == unmended
		o.position += length
		if length > 0 {
			o.queue, o.ending = append(o.queue, r.bytes), endingOf(r)
		}
	}
}

func endingOf(r run) ending {
	switch {
	case r.condition == sound || r.condition == mended:
		return wholeLayer
	case bytes.HasSuffix(r.bytes, shortestWipe):
		return zeros
	}
	return otherBytes
}

// putDoubt marks a place where a stream may have been overwritten with zeros.
func (o *output) putDoubt() { o.put(run{[]byte{doubtByte}, unmended}) }

// putData queues data, and the held record at its place in that.
func (o *output) putData(r run) {
	if o.held == nil || len(r.bytes) < o.heldAfter {
		o.heldAfter -= len(r.bytes)
		o.put(r)
		return
	}
	before, after := r.bytes[:o.heldAfter], r.bytes[o.heldAfter:]
	o.put(run{before, r.condition})
	o.put(o.held...)
	o.held = nil
	if len(after) > 0 {
		o.put(run{after, r.condition})
	}
}

// read moves bytes from the queue to p.
func (o *output) read(p []byte) (n int) {
	for len(o.queue) > 0 && n < len(p) {
		copied := copy(p[n:], o.queue[0])
		n, o.queue[0] = n+copied, o.queue[0][copied:]
		if len(o.queue[0]) == 0 {
			o.queue = o.queue[1:]
		}
	}
	return n
}

func (o *output) isEmpty() bool { return len(o.queue) == 0 }
