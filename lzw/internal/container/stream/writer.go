package stream

import (
	"cmp"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/guard"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/pipeline"
	"github.com/plzw/plzw/lzw/internal/method"
)

// firstReadSize is where ReadFrom's buffer starts, so that small inputs stay cheap.
const firstReadSize = 8 << 10

// Plan is everything that decides a Writer's output.
type Plan struct {
	method.Settings
	BlockSize int
	Rsyncable bool
	Window    int64 // a power of two, or 0 for no far copies
	Base      io.ReaderAt
}

// Writer cuts its input into blocks, has the pipeline encode them, and writes their parts in order.
type Writer struct {
	to      io.Writer
	plan    Plan
	jobs    pipeline.Pipeline[block.Draft, block.Encoder, *block.Draft]
	block   *block.Draft // being filled
	taken   int64        // original bytes of the stream so far
	usage   usage
	finder  *far.Finder // made for the first stream with far copies
	ledger  frame.Ledger
	records []byte // not yet written
	carried []byte // from the end of one rsyncable block to the start of the next
	peeked  [1]byte
	sealed  bool // EndBlock has ended the block
	closed  bool
	compact bool // the stream has become a compact one, which has no end
	err     error
}

// Configure must come before the first Reset.
func (z *Writer) Configure(p Plan, threads int) {
	z.plan = p
	z.jobs.Discard()
	z.jobs.SetThreads(p.footprint().threads(threads, 0))
}

// Configured reports whether the Writer has a plan.
func (z *Writer) Configured() bool { return z.plan.BlockSize > 0 }

// Reset starts a stream.
func (z *Writer) Reset(w io.Writer) {
	z.jobs.Discard()
	if z.usage.shouldShrink(z.taken, z.plan.BlockSize) {
		z.jobs.Shrink()
		z.carried, z.finder = nil, nil
	}
	z.to, z.taken, z.closed, z.compact, z.err = w, 0, false, false, nil
	z.beginStream(z.plan.Window)
	z.beginBlock()
}

// Write takes p into the stream.
func (z *Writer) Write(p []byte) (int, error) {
	rest := p
	for z.usable() == nil && len(rest) > 0 {
		j, n := z.block, 0
		switch {
		case z.plan.Window > 0 && z.full():
			z.endFullPiece()
		case z.full():
			// A full block waits for one more byte, since its header tells what follows it.
			z.endFullBlock()
		case len(j.Text) == 0 && len(rest) >= z.plan.BlockSize+piece.Slack && z.jobs.Threads() == 1 &&
			z.plan.Window == 0:
			// The block is done before Write returns, so it needs no copy.
			n = z.cut(rest[:z.plan.BlockSize])
			j.Text = rest[:n]
			z.endPart(frame.More)
		default:
			n = copy(z.room(len(rest)), rest)
			j.Text = j.Text[:len(j.Text)+n]
		}
		rest, z.taken = rest[n:], z.taken+int64(n)
	}
	return len(p) - len(rest), z.usable()
}

// ReadFrom reads r straight into the blocks.
func (z *Writer) ReadFrom(r io.Reader) (int64, error) {
	source, before := guard.NewSource(r), z.taken
	for z.usable() == nil {
		var n int
		var err error
		if j := z.block; !z.full() {
			want := 1
			if len(j.Text)+piece.Slack >= cap(j.Text) && j.Parts == 0 {
				want = max(firstReadSize, 8*len(j.Text))
			}
			n, err = z.read(&source, z.room(want))
			j.Text, z.taken = j.Text[:len(j.Text)+n], z.taken+int64(n)
		} else if _, err = z.read(&source, z.peeked[:]); err == nil {
			_, err = z.Write(z.peeked[:])
		}
		if err != nil && z.err == nil && source.Ended() {
			break
		}
		z.err = cmp.Or(z.err, err)
	}
	return z.taken - before, z.usable()
}

// read waits for the source, while the blocks that finish are written out.
func (z *Writer) read(source *guard.Source, p []byte) (int, error) {
	z.jobs.Away(z)
	defer z.jobs.Back()
	return source.Read(p)
}

// room returns the free space of the current block, grown toward want bytes.
func (z *Writer) room(want int) []byte {
	j, blockSize := z.block, z.plan.BlockSize
	have := len(j.Text)
	if size := have + min(want, blockSize-have); size+piece.Slack > cap(j.Text) {
		// Only a stream's first block is likely to stay small.
		if z.taken > int64(have) {
			size = blockSize
		}
		// A large buffer grows by half, since a server may hold one for each connection.
		j.Grow(min(max(size, have+have/2, min(2*have, 64<<10)), blockSize))
	}
	return j.Text[have:min(cap(j.Text)-piece.Slack, z.textLimit())]
}

// Flush ends a part, and writes out all that is waiting.
func (z *Writer) Flush() error {
	if z.closed || z.err != nil {
		return z.err
	}
	z.endPart(frame.Pause)
	z.writeRecords()
	return z.err
}

// EndBlock lets the block take no more bytes. As with a full one, its header waits for what follows.
func (z *Writer) EndBlock() error {
	if z.closed || z.err != nil {
		return z.err
	}
	if j := z.block; j.Fresh() {
		z.sealed = true
	} else if j.Parts > 0 {
		z.rememberBlock()
		z.jobs.Drop() // A flush has written all of it.
		z.beginBlock()
	}
	return nil
}

// Close ends the stream.
func (z *Writer) Close() error {
	if z.closed || z.err != nil {
		return z.err
	}
	z.closed = true
	z.endPart(frame.End)
	if !z.compact {
		z.records = z.ledger.AppendEnd(z.records)
	}
	z.writeRecords()
	return z.err
}

func (z *Writer) usable() error {
	if z.err != nil {
		z.jobs.Discard()
	} else if z.closed {
		return fault.ErrClosed
	}
	return z.err
}

// full reports whether the block, or with far copies its piece, takes no more bytes.
func (z *Writer) full() bool { return z.sealed || len(z.block.Text) == z.textLimit() }

func (z *Writer) beginBlock() {
	z.block, z.sealed = z.jobs.Prepare(), false
	z.block.Begin(z.plan.Settings)
}

// cut returns how much of a full block's text stays in it.
func (z *Writer) cut(text []byte) int {
	if z.plan.Rsyncable && !z.sealed {
		return contentCut(text, z.block.Encoded)
	}
	return len(text)
}

func (z *Writer) endFullBlock() {
	j := z.block
	size := z.cut(j.Text)
	z.carried, j.Text = append(z.carried[:0], j.Text[size:]...), j.Text[:size]
	z.endPart(frame.More)
	if len(z.carried) > 0 {
		n := copy(z.room(len(z.carried)), z.carried)
		z.block.Text = z.block.Text[:n]
	}
}

// endPart encodes the text since the last part, and writes out finished parts:
// all of them, unless more data follows.
func (z *Writer) endPart(sequel frame.Sequel) {
	j := z.block
	if z.plan.Window > 0 {
		z.endLastPiece(sequel)
	}
	fresh := j.Fresh()
	j.Sequel = sequel
	j.Final = fresh && (sequel != frame.Pause || z.full() || j.Parts+1 == frame.MaxParts)
	final := j.Final
	if final {
		z.rememberBlock()
		z.jobs.Submit(sequel != frame.More)
	} else if fresh {
		j.Run(z.jobs.Coder())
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
	if j.Final {
		j.Text = nil // It may be the caller's.
	}
	if z.takeCompact(j) {
		return
	}
	z.records = z.ledger.AppendPart(z.records, &j.Part)
	if len(j.Payloads) > firstReadSize {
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

func (z *Writer) writeRecords() {
	z.write(z.records)
	z.records = z.records[:0]
}

func (z *Writer) write(p []byte) {
	if z.err == nil && len(p) > 0 {
		_, z.err = guard.Write(z.to, p)
	}
}
