package frame

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/guard"
)

const paddingChunk = 4096

// Reader walks the records of streams from the front, and checks all but the
// payloads. Within a stream it reads no byte that it does not need.
type Reader struct {
	source     guard.Source
	unread     []byte // what a read of padding brought in beyond it
	padding    []byte
	record     []byte
	expected   []byte
	ledger     Ledger
	blockLimit int
	sequel     Sequel
	consumed   int64
}

// Reset makes r read from source, and keeps its memory.
func (r *Reader) Reset(source io.Reader) {
	r.source, r.unread, r.consumed = guard.NewSource(source), nil, 0
}

// Consumed returns how many compressed bytes r has passed.
func (r *Reader) Consumed() int64 { return r.consumed }

// BlockLimit returns the most original bytes that a block of this stream may hold.
func (r *Reader) BlockLimit() int { return r.blockLimit }

// Seekable reports whether the source can seek. Such a source has all its
// bytes at hand, so reading ahead in it never waits on a writer.
func (r *Reader) Seekable() bool { return r.source.Skip(0) }

// Begin reads a stream's header. It returns io.EOF if the input is empty.
func (r *Reader) Begin() error {
	r.record = r.record[:0]
	err := r.extendRecord(HeaderSize)
	if errors.Is(err, io.ErrUnexpectedEOF) && r.source.Ended() {
		switch start := string(r.record[:min(len(r.record), len(Magic))]); {
		case start == "":
			return io.EOF
		case !strings.HasPrefix(Magic, start):
			return errNoMagic
		}
	}
	if err != nil {
		return err
	}
	r.ledger.reset()
	r.sequel = Pause
	r.blockLimit, err = parseHeader(r.record)
	return err
}

// BeginNext passes any zero padding after a stream and reads the next one's
// header. It returns io.EOF if there is none.
func (r *Reader) BeginNext() error {
	end := r.consumed
	for {
		rest := bytes.TrimLeft(r.unread, "\x00")
		r.consumed += int64(len(r.unread) - len(rest))
		if r.unread = rest; len(rest) > 0 {
			break
		}
		size := 1
		if r.consumed > end {
			size = paddingChunk
		}
		r.padding = slices.Grow(r.padding[:0], size)[:size]
		n, err := r.source.Read(r.padding)
		if err != nil {
			return err
		}
		r.unread = r.padding[:n]
	}
	err := r.Begin()
	if errors.Is(err, errNoMagic) {
		return fmt.Errorf("%w: trailing bytes after the end of the stream, at byte %d", fault.ErrHeader, end)
	}
	return err
}

// Next returns the header of the stream's next block, or io.EOF after its end.
// The caller then takes the payload with ReadPayload or SkipPayload.
func (r *Reader) Next() (Block, error) {
	for {
		start := r.consumed
		r.record = r.record[:0]
		if err := r.extendRecord(1); err != nil {
			return Block{}, err
		}
		switch marker := r.record[0]; {
		case marker == indexMarker && r.ledger.indexDue() && r.sequel != End:
			if err := r.expect(r.ledger.appendIndex(r.expected[:0])); err != nil {
				return Block{}, err
			}
			r.sequel = More
		case isTrailerMarker(marker) && r.sequel != More:
			if err := r.expect(r.ledger.AppendEnd(r.expected[:0])); err != nil {
				return Block{}, err
			}
			return Block{}, io.EOF
		case isTrailerMarker(marker):
			return Block{}, corruptAt(start, "a block is missing before the trailer")
		default:
			return r.readBlockHeader(start)
		}
	}
}

func (r *Reader) readBlockHeader(start int64) (Block, error) {
	for {
		f := fields{record: r.record}
		b := f.block()
		switch {
		case f.missing > 0:
			if err := r.extendRecord(f.missing); err != nil {
				return Block{}, err
			}
			continue
		case f.err != nil:
			return Block{}, corruptAt(start, "a block's header is damaged, or exceeds the block size limit")
		case b.Size > r.blockLimit:
			return Block{}, corruptAt(start, "a block exceeds the stream's block size limit")
		case b.Place != r.ledger.Place || b.Offset > 0 && b.Tag != r.ledger.tag || r.sequel == End || r.ledger.indexDue():
			return Block{}, corruptAt(start, "a block is missing, repeated or out of order")
		}
		r.ledger.add(b)
		r.sequel = b.Sequel
		return b, nil
	}
}

// expect reads the rest of a trailer, which must equal want.
func (r *Reader) expect(want []byte) error {
	r.expected = want
	start := r.consumed - 1
	err := r.extendRecord(len(want) - 1)
	if !bytes.HasPrefix(want, r.record) {
		return corruptAt(start, "the trailer is damaged or does not match the blocks before it")
	}
	return err
}

// ReadPayload fills payload with the current block's, still masked.
func (r *Reader) ReadPayload(payload []byte) error {
	_, err := r.readFull(payload)
	return err
}

// SkipPayload passes the current block's payload. If it seeks past the end of
// a cut file, the next record reports that.
func (r *Reader) SkipPayload(size int) error {
	// Reading is the cheaper way past a short payload, and it empties r.unread.
	for size > 0 {
		if size > paddingChunk && len(r.unread) == 0 && r.source.Skip(int64(size)) {
			r.consumed += int64(size)
			break
		}
		r.record = r.record[:0]
		if err := r.extendRecord(min(size, 16*paddingChunk)); err != nil {
			return err
		}
		size -= len(r.record)
	}
	return nil
}

func (r *Reader) extendRecord(n int) error {
	have := len(r.record)
	r.record = slices.Grow(r.record, max(n, maxBlockHeaderSize))
	n, err := r.readFull(r.record[have : have+n])
	r.record = r.record[:have+n]
	return err
}

func (r *Reader) readFull(p []byte) (int, error) {
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	more, err := io.ReadFull(&r.source, p[n:])
	r.consumed += int64(n + more)
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return n + more, err
}

func corruptAt(position int64, cause string) error {
	return fault.Corrupt(fmt.Sprintf("at byte %d: %s", position, cause))
}
