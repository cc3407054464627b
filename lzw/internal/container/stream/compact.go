package stream

import (
	"github.com/plzw/plzw/lzw/internal/container/block"
)

// takeCompact turns the stream into a compact one, if the part is all of it and allows that.
func (z *Writer) takeCompact(j *block.Draft) bool {
	// After a flush, the stream's header has gone out.
	if z.ledger.Offset > 0 || len(z.records) == 0 {
		return false
	}
	header := len(z.records)
	records, ok := j.Part.AppendCompact(z.records)
	if ok {
		z.records = append(append(records[:0], records[header:]...), j.Payloads...)
		z.phase.compact = true
	}
	return ok
}

// decodeCompact appends the original bytes of src, which is one compact stream whose header is d.record.
// A record is so short that the general way would take as long again.
func (d *decompressor) decodeCompact(dst, src []byte) ([]byte, error) {
	part, text := &d.record, &d.recordText
	if err := d.threaded.CheckOutput(0, int64(part.Size)); err != nil {
		return dst, err
	}
	if err := text.Begin(part, 0, text.Bytes, &d.threaded.Config); err != nil {
		return dst, err
	}
	text.Reserve(part.Size)
	part.Pieces[0].Position = int64(part.HeaderSize)
	if _, err := text.Decode(&d.decoder, part.Pieces, src); err != nil {
		return dst, err
	}
	return append(dst, text.Bytes...), nil
}
