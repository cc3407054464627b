package stream

import (
	"cmp"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/pipeline"
)

const (
	// ReadFrom's buffer starts at firstReadSize, so that small inputs stay cheap, and then grows in few steps.
	firstReadSize, readGrowth = 8 << 10, 8
	// Write's buffer doubles up to this size. Then it grows by half, since a server may hold one for each connection.
	doublingUpTo = 64 << 10
	// The payloads of a smallPart cost less to copy than to write with a call of their own.
	smallPart = 8 << 10
)

// Writer fills blocks with its input, has the pipeline encode them, and writes their parts in order.
type Writer struct {
	to      io.Writer
	cutter  block.Cutter
	jobs    pipeline.Pipeline[block.Draft, block.Encoder, *block.Draft]
	block   *block.Draft // being filled
	size    int64        // original bytes of the stream so far
	usage   usage
	ledger  frame.Ledger
	records []byte // not yet written
	carried []byte // from the end of one block to the start of the next
	peeked  [1]byte
	sealed  bool // EndBlock has ended the block
	phase   phase
	err     error
}

// phase says how far a Writer has come in its stream.
type phase struct {
	begun   bool // the header has joined the records
	compact bool // the stream has become a compact one, which has no end
	closed  bool
}

// Configure must come before the first Reset.
func (z *Writer) Configure(p block.Plan, threads int) {
	z.jobs.Discard()
	z.cutter.Plan, z.jobs.Stop = p, p.Stop
	z.jobs.SetThreads(fitThreads(p.Footprint(), threads, 0))
}

// BlockSize returns that of the plan, or 0 before Configure.
func (z *Writer) BlockSize() int { return z.cutter.BlockSize }

// Reset starts a stream.
func (z *Writer) Reset(w io.Writer) {
	z.jobs.Discard()
	if z.usage.shouldShrink(z.size, z.cutter.BlockSize) {
		z.jobs.Shrink()
		z.carried, z.cutter = nil, block.Cutter{Plan: z.cutter.Plan}
	}
	z.to, z.size = w, 0
	z.phase, z.err = phase{}, nil
	z.cutter.Begin()
	z.beginBlock()
}

// Write takes p into the stream.
func (z *Writer) Write(p []byte) (int, error) {
	rest := p
	for z.usable() == nil && len(rest) > 0 {
		if z.full() {
			// A full block waits for one more byte, since its header tells what follows it.
			z.cut()
			continue
		}
		n := copy(z.room(len(rest)), rest)
		z.accept(n)
		rest = rest[n:]
	}
	return len(p) - len(rest), z.usable()
}

// ReadFrom reads r straight into the blocks.
func (z *Writer) ReadFrom(r io.Reader) (int64, error) {
	source, before := fault.NewCheckedReader(r), z.size
	for z.usable() == nil {
		var n int
		var err error
		if j := z.block; !z.full() {
			want := 1
			if len(j.Text)+piece.Slack >= cap(j.Text) && j.Parts == 0 {
				want = max(firstReadSize, readGrowth*len(j.Text))
			}
			n, err = z.read(&source, z.room(want))
			z.accept(n)
		} else if _, err = z.read(&source, z.peeked[:]); err == nil {
			_, err = z.Write(z.peeked[:])
		}
		if err != nil && z.err == nil && source.Ended() {
			break
		}
		z.err = cmp.Or(z.err, err)
	}
	return z.size - before, z.usable()
}

// read waits for the source, while the blocks that finish are written out.
func (z *Writer) read(source *fault.CheckedReader, p []byte) (int, error) {
	z.jobs.Away(z)
	defer z.jobs.Back()
	return source.Read(p)
}

// room returns the free space of the current block, grown toward want bytes.
func (z *Writer) room(want int) []byte {
	j, blockSize := z.block, z.cutter.BlockSize
	have := len(j.Text)
	if size := have + min(want, blockSize-have); size+piece.Slack > cap(j.Text) {
		// Only a stream's first block is likely to stay small.
		if z.size > int64(have) {
			size = blockSize
		}
		j.Grow(min(max(size, have+have/2, min(2*have, doublingUpTo)), blockSize))
	}
	return j.Text[have:min(cap(j.Text)-piece.Slack, z.cutter.Limit(z.block))]
}

// accept takes the first n bytes of room into the block.
func (z *Writer) accept(n int) {
	z.block.Text = z.block.Text[:len(z.block.Text)+n]
	z.size += int64(n)
}

// Flush ends a part, and writes out all that is waiting.
func (z *Writer) Flush() error {
	if z.phase.closed || z.usable() != nil {
		return z.err
	}
	z.endPart(frame.Pause)
	z.writeRecords()
	return z.err
}

// EndBlock lets the block take no more bytes. As with a full one, its header waits for what follows.
func (z *Writer) EndBlock() error {
	if z.phase.closed || z.usable() != nil {
		return z.err
	}
	if j := z.block; j.Fresh() {
		z.sealed = true
	} else if j.Parts > 0 {
		z.cutter.EndBlock(j)
		z.jobs.Drop() // A flush has written all of it.
		z.beginBlock()
	}
	return nil
}

// Close ends the stream.
func (z *Writer) Close() error {
	if z.phase.closed || z.usable() != nil {
		return z.err
	}
	z.phase.closed = true
	z.endPart(frame.End)
	if !z.phase.compact {
		z.records = z.ledger.AppendEnd(z.records)
	}
	z.writeRecords()
	return z.err
}

func (z *Writer) usable() error {
	if !z.phase.closed {
		z.err = cmp.Or(z.err, z.jobs.Err())
	}
	if z.err != nil {
		z.jobs.Discard()
	} else if z.phase.closed {
		return fault.ErrClosed
	}
	return z.err
}

// full reports whether the text takes no more bytes before a cut.
func (z *Writer) full() bool { return z.sealed || len(z.block.Text) == z.cutter.Limit(z.block) }

func (z *Writer) beginBlock() {
	z.block, z.sealed = z.jobs.Prepare(), false
	z.block.Begin(z.cutter.Settings)
}

// cut is for a full text, when more data follows.
func (z *Writer) cut() {
	if z.sealed {
		z.endPart(frame.More)
		return
	}
	ends, carried, err := z.cutter.Cut(z.block)
	z.err = cmp.Or(z.err, err)
	if ends {
		z.endBlockBefore(carried)
	}
}

// endBlockBefore ends the block, and begins the next with some bytes that were taken from it.
func (z *Writer) endBlockBefore(carried []byte) {
	sealed := z.sealed
	z.carried = append(z.carried[:0], carried...)
	z.endPart(frame.More)
	if len(z.carried) > 0 {
		n := copy(z.room(len(z.carried)), z.carried)
		z.block.Text, z.sealed = z.block.Text[:n], sealed
	}
}

// endPart encodes the text since the last part, and writes out finished parts:
// all of them, unless more data follows.
func (z *Writer) endPart(sequel frame.Sequel) {
	for carried := z.cutter.Fit(z.block); len(carried) > 0; carried = z.cutter.Fit(z.block) {
		z.endBlockBefore(carried)
	}
	j := z.block
	if !z.phase.begun {
		z.phase.begun = true
		z.records = append(z.records[:0], z.cutter.Preface...)
		z.records = z.ledger.Begin(z.records, z.cutter.Header(j, sequel == frame.End))
	}
	z.err = cmp.Or(z.err, z.cutter.EndPiece(j))
	fresh := j.Fresh()
	j.Sequel = sequel
	j.Final = fresh && (sequel != frame.Pause || z.full() || j.WantsEnd() || j.Parts+1 == frame.MaxParts)
	final := j.Final
	if final && sequel != frame.End {
		z.cutter.EndBlock(j)
	}
	if final {
		z.jobs.Submit(sequel != frame.More)
	} else if fresh {
		j.Run(z.jobs.Coder(), z.jobs.Stop)
	}
	for z.jobs.Full() || sequel != frame.More && !z.jobs.Empty() {
		z.Take(z.jobs.Collect())
	}
	if final {
		z.beginBlock()
	} else if fresh {
		z.Take(j)
	}
}

// Take writes out an encoded part.
func (z *Writer) Take(j *block.Draft) {
	z.err = cmp.Or(z.err, j.Err)
	if z.err != nil || z.takeCompact(j) {
		return
	}
	z.records = z.ledger.AppendPart(z.records, &j.Part)
	if len(j.Payloads) > smallPart {
		z.writeRecords()
		z.write(j.Payloads)
		return
	}
	// A small part reaches the underlying writer in one call, with the stream's end if that follows.
	z.records = append(z.records, j.Payloads...)
	if j.Sequel != frame.End {
		z.writeRecords()
	}
}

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

func (z *Writer) writeRecords() {
	z.write(z.records)
	z.records = z.records[:0]
}

func (z *Writer) write(p []byte) {
	if z.err == nil && len(p) > 0 {
		_, z.err = fault.CheckedWrite(z.to, p)
	}
}
