package lzw

import (
	"io"

	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/guard"
	"github.com/plzw/plzw/lzw/internal/piece"
)

// firstReadSize is where ReadFrom's buffer starts, so that small inputs stay cheap.
const firstReadSize = 8 << 10

// Writer compresses what is written to it into one stream. The output depends
// only on the data, the settings and the places where Flush was called.
//
// Its first error sticks until Reset. It is not safe for concurrent use.
type Writer struct {
	to      io.Writer
	plan    plan
	jobs    pipeline[encodeJob, blockEncoder, *encodeJob]
	block   *encodeJob // being filled
	taken   int64      // original bytes of the stream so far
	usage   usage
	ledger  frame.Ledger
	records []byte // not yet written
	carried []byte // from the end of one rsyncable block to the start of the next
	peeked  [1]byte
	closed  bool
	err     error
}

// NewWriter returns a Writer at the default level. The caller must Close it.
func NewWriter(w io.Writer) *Writer {
	z := new(Writer)
	z.Reset(w)
	return z
}

// NewWriterLevel is like [NewWriter] at the given level: DefaultCompression,
// NoCompression, or BestSpeed to BestCompression.
func NewWriterLevel(w io.Writer, level int) (*Writer, error) {
	return WriterConfig{}.NewWriterLevel(w, level)
}

// NewWriter returns a Writer with these settings at the default level.
func (c WriterConfig) NewWriter(w io.Writer) (*Writer, error) {
	return c.NewWriterLevel(w, DefaultCompression)
}

// NewWriterLevel returns a Writer with these settings at the given level. With
// a Method set, the level still chooses the effort and the block size.
func (c WriterConfig) NewWriterLevel(w io.Writer, level int) (*Writer, error) {
	p, err := c.plan(level)
	if err != nil {
		return nil, err
	}
	z := new(Writer)
	z.configure(p, c.Threads)
	z.Reset(w)
	return z, nil
}

func (z *Writer) configure(p plan, threads int) {
	z.plan = p
	z.jobs.discard()
	z.jobs.setThreads(p.need().threads(threads))
}

// Reset drops any unfinished stream and starts a new one on w, with the same
// settings. It keeps the Writer's memory, until 16 streams in a row have needed
// only a small share of it. The zero Writer is ready for Reset.
func (z *Writer) Reset(w io.Writer) {
	if z.plan.blockSize == 0 {
		z.configure(planFor(DefaultCompression, WriterConfig{}), 1)
	}
	z.jobs.discard()
	if z.usage.shouldShrink(z.taken, z.plan.blockSize) {
		z.jobs.shrink()
		z.carried = nil
	}
	z.to, z.taken, z.closed, z.err = w, 0, false, nil
	z.records = z.ledger.Begin(z.records[:0], z.plan.blockSize)
	z.beginBlock()
}

// Write takes p into the stream. The compressed bytes may not reach the
// underlying writer before Flush or Close.
func (z *Writer) Write(p []byte) (int, error) {
	rest := p
	for z.usable() == nil && len(rest) > 0 {
		j, n := z.block, 0
		switch {
		case len(j.text) == z.plan.blockSize:
			// A full block waits for one more byte, since its header tells what follows it.
			z.endFullBlock()
		case len(j.text) == 0 && len(rest) >= z.plan.blockSize+piece.Slack && z.jobs.threads == 1:
			// The block is done before Write returns, so it needs no copy.
			n = z.cut(rest[:z.plan.blockSize])
			j.text = rest[:n]
			z.endPart(frame.More)
		default:
			n = copy(z.room(len(rest)), rest)
			j.text = j.text[:len(j.text)+n]
		}
		rest, z.taken = rest[n:], z.taken+int64(n)
	}
	return len(p) - len(rest), z.usable()
}

// ReadFrom takes all of r into the stream, reading straight into its blocks.
// An error from r sticks too, so that Close cannot seal a part as the whole.
func (z *Writer) ReadFrom(r io.Reader) (int64, error) {
	source, before := guard.NewSource(r), z.taken
	for z.usable() == nil {
		var n int
		var err error
		if j := z.block; len(j.text) < z.plan.blockSize {
			want := 1
			if len(j.text)+piece.Slack >= cap(j.text) {
				want = max(firstReadSize, 7*len(j.text))
			}
			n, err = source.Read(z.room(want))
			j.text, z.taken = j.text[:len(j.text)+n], z.taken+int64(n)
		} else if _, err = source.Read(z.peeked[:]); err == nil {
			_, err = z.Write(z.peeked[:])
		}
		if err != nil && z.err == nil && source.Ended() {
			break
		} else if err != nil {
			z.fail(err)
		}
	}
	return z.taken - before, z.usable()
}

// room returns the free space of the current block, grown toward want bytes.
func (z *Writer) room(want int) []byte {
	j, blockSize := z.block, z.plan.blockSize
	have := len(j.text)
	if need := have + min(want, blockSize-have); need+piece.Slack > cap(j.text) {
		// Only a stream's first block is likely to stay small.
		if z.taken > int64(have) {
			need = blockSize
		}
		j.buffer = piece.Resize(nil, min(max(need, 2*have), blockSize))
		j.text = j.buffer[:copy(j.buffer, j.text)]
	}
	return j.text[have:min(cap(j.text)-piece.Slack, blockSize)]
}

// Flush writes everything out, so that a reader can restore all the data so
// far. The dictionary is kept, so a flush costs only a few bytes, and time in
// step with the data since the last one.
func (z *Writer) Flush() error {
	if z.closed || z.err != nil {
		return z.err
	}
	z.endPart(frame.Pause)
	z.writeRecords()
	return z.err
}

// Close writes the rest of the stream and its end. It does not close the
// underlying writer.
func (z *Writer) Close() error {
	if z.closed || z.err != nil {
		return z.err
	}
	z.closed = true
	z.endPart(frame.End)
	z.records = z.ledger.AppendEnd(z.records)
	z.writeRecords()
	return z.err
}

func (z *Writer) usable() error {
	if z.err == nil && z.closed {
		return fault.ErrClosed
	}
	return z.err
}

func (z *Writer) beginBlock() {
	z.block = z.jobs.prepare()
	z.block.begin(z.plan.Settings)
}

// cut returns how much of a full block's text stays in it.
func (z *Writer) cut(text []byte) int {
	if z.plan.rsyncable {
		return contentCut(text, z.block.done)
	}
	return len(text)
}

func (z *Writer) endFullBlock() {
	j := z.block
	size := z.cut(j.text)
	z.carried, j.text = append(z.carried[:0], j.text[size:]...), j.text[:size]
	z.endPart(frame.More)
	if len(z.carried) > 0 {
		n := copy(z.room(len(z.carried)), z.carried)
		z.block.text = z.block.text[:n]
	}
}

// endPart encodes the text since the last part, and writes out finished parts:
// all of them, unless more data follows.
func (z *Writer) endPart(sequel frame.Sequel) {
	j := z.block
	fresh := len(j.text) > j.done
	j.sequel = sequel
	j.final = fresh && (sequel != frame.Pause || len(j.text) == z.plan.blockSize || j.parts+1 == frame.MaxParts)
	final := j.final
	if final {
		z.jobs.submit(sequel != frame.More)
	} else if fresh {
		j.run(z.jobs.coder())
	}
	for z.jobs.full() || sequel != frame.More && !z.jobs.empty() {
		z.writePart(z.jobs.collect())
	}
	if final {
		z.beginBlock()
	} else if fresh {
		z.writePart(j)
	}
}

func (z *Writer) writePart(j *encodeJob) {
	if j.final {
		j.text = nil // It may be the caller's.
	}
	z.records = z.ledger.AppendPart(z.records, &j.part)
	if len(j.payloads) > firstReadSize {
		z.writeRecords()
		z.write(j.payloads)
		return
	}
	// A small part reaches the underlying writer in one call, with the stream's end if that follows.
	if z.records = append(z.records, j.payloads...); j.sequel != frame.End {
		z.writeRecords()
	}
}

func (z *Writer) writeRecords() {
	z.write(z.records)
	z.records = z.records[:0]
}

func (z *Writer) write(p []byte) {
	if z.err == nil && len(p) > 0 {
		if _, err := guard.Write(z.to, p); err != nil {
			z.fail(err)
		}
	}
}

func (z *Writer) fail(err error) {
	z.err = err
	z.jobs.discard()
}
