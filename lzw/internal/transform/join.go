package transform

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/slots"
	"github.com/plzw/plzw/lzw/internal/transform/tables"
)

var errSpans = fault.Corrupt("the spans do not fit the piece")

// joiner puts a piece together from its spans.
type joiner struct {
	span    span
	columns column.Reader
	tables  tables.Decoder
	slots   slots.Decoder
	narrow  []byte // a span of UTF-16, before it is widened
}

// sections takes apart the payload of a piece of size bytes. inner is the payload of the text.
func (j *joiner) sections(payload []byte, size int) (side, inner []byte, textSize int, err error) {
	in := bitio.Reader{Payload: payload, Offset: 8}
	if err := j.span.each(&in, size, func(int) error { return nil }); err != nil {
		return nil, nil, 0, err
	}
	textSize, sideSize := in.Flat(size+1), in.Flat(size+1)
	if !in.Align() || in.Offset/8+uint64(sideSize) > uint64(len(payload)) {
		return nil, nil, 0, errSpans
	}
	side, inner = payload[in.Offset/8:][:sideSize], payload[in.Offset/8:][sideSize:]
	if (len(inner) == 0) != (textSize == 0) {
		return nil, nil, 0, errSpans
	}
	return side, inner, textSize, nil
}

// join fills the piece block[start:] from its payload's descriptions, its text and its side data.
func (j *joiner) join(block []byte, start int, payload, text, side []byte) error {
	j.columns.Reset(text, side)
	err := j.span.each(&bitio.Reader{Payload: payload, Offset: 8}, len(block)-start, func(at int) error {
		return j.joinSpan(block[:start+at+j.span.size], start+at)
	})
	if err != nil {
		return err
	}
	return j.columns.Finish()
}

func (j *joiner) joinSpan(block []byte, from int) error {
	to := block[from:]
	switch j.span.kind {
	case repeatSpan:
		if j.span.distance > from {
			return errSpans
		}
		memory.CopyEarlier(block, from, j.span.distance)
		return nil
	case plainSpan:
		text, err := j.columns.Text(len(to))
		copy(to, text)
		return err
	}
	if err := j.columns.BeginSpan(); err != nil {
		return err
	}
	if !j.span.isWide() {
		return j.decode(to)
	}
	j.narrow = piece.Resize(j.narrow, j.span.wide.Size)
	if err := j.decode(j.narrow); err != nil {
		return err
	}
	return j.span.wide.Widen(to, j.narrow)
}

// decode fills some bytes from the span's columns.
func (j *joiner) decode(to []byte) error {
	switch j.span.kind {
	case recordsSpan:
		return j.span.records.Decode(to, &j.columns)
	case tableSpan, wideTableSpan:
		return j.tables.Decode(to, &j.span.table, &j.columns)
	}
	return j.slots.Decode(to, &j.columns)
}
