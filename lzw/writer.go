package lzw

import (
	"io"

	"github.com/plzw/plzw/lzw/internal/block"
	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/guard"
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
	jobs    pipeline[block.Encoder, *encodeJob]
	ledger  frame.Ledger
	records []byte // not yet written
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
	z.jobs.newJob = func() *encodeJob { return new(encodeJob) }
	z.jobs.setThreads(threadCount(threads, p.memoryPerThread()))
}

// Reset drops any unfinished stream and starts a new one on w, with the same
// settings and memory. The zero Writer is ready for Reset.
func (z *Writer) Reset(w io.Writer) {
	if z.plan.blockSize == 0 {
		z.configure(planFor(DefaultCompression, 0), 1)
	}
	z.jobs.discard()
	z.beginBlock()
	z.to, z.closed, z.err = w, false, nil
	z.records = z.ledger.Begin(z.records[:0], z.plan.blockSize)
}

// Write takes p into the stream. The compressed bytes may not reach the
// underlying writer before Flush or Close.
func (z *Writer) Write(p []byte) (int, error) {
	taken := 0
	for z.usable() == nil && taken < len(p) {
		j := z.jobs.prepare()
		// A full block waits for one more byte, since its header tells what follows it.
		if len(j.data) == z.plan.blockSize {
			z.endBlock(frame.More)
			continue
		}
		n := copy(z.room(j, len(p)-taken), p[taken:])
		j.data = j.data[:len(j.data)+n]
		taken += n
	}
	return taken, z.usable()
}

// ReadFrom takes all of r into the stream, reading straight into its blocks.
// An error from r sticks too, so that Close cannot seal a part as the whole.
func (z *Writer) ReadFrom(r io.Reader) (int64, error) {
	source := guard.NewSource(r)
	var taken int64
	for z.usable() == nil {
		var n int
		var err error
		if j := z.jobs.prepare(); len(j.data) < z.plan.blockSize {
			want := 1
			if len(j.data)+block.Slack >= cap(j.data) {
				want = max(firstReadSize, 7*len(j.data))
			}
			n, err = source.Read(z.room(j, want))
			j.data = j.data[:len(j.data)+n]
		} else if n, err = source.Read(z.peeked[:]); err == nil {
			n, err = z.Write(z.peeked[:])
		}
		if taken += int64(n); err == io.EOF { //nolint:errorlint // Read returns io.EOF itself.
			break
		} else if err != nil {
			z.fail(err)
		}
	}
	return taken, z.usable()
}

// room returns the free space of a block, grown toward want bytes.
func (z *Writer) room(j *encodeJob, want int) []byte {
	have := len(j.data)
	if need := have + min(want, z.plan.blockSize-have); need+block.Slack > cap(j.data) {
		// Only a stream's first block may turn out to be small.
		if z.ledger.Offset > 0 && z.ledger.Offset%int64(z.plan.blockSize) == 0 || !z.jobs.empty() {
			need = z.plan.blockSize
		}
		grown := block.Resize(nil, min(max(need, 2*have), z.plan.blockSize))
		j.data = grown[:copy(grown, j.data)]
	}
	return j.data[have:min(cap(j.data)-block.Slack, z.plan.blockSize)]
}

// Flush ends the current block and writes everything out, so that a reader can
// restore all the data so far. Each block starts with an empty dictionary, so
// frequent flushes cost compression.
func (z *Writer) Flush() error {
	if z.closed || z.err != nil {
		return z.err
	}
	z.endBlock(frame.Pause)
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
	z.endBlock(frame.End)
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
	j := z.jobs.prepare()
	j.data = j.data[:0]
}

// endBlock submits the current block, and writes out finished ones: all of
// them, unless more data follows.
func (z *Writer) endBlock(sequel frame.Sequel) {
	if j := z.jobs.prepare(); len(j.data) > 0 {
		j.options, j.header.Sequel = z.plan.optionsFor(len(j.data)), sequel
		z.jobs.submit(sequel != frame.More)
	}
	for z.jobs.full() || sequel != frame.More && !z.jobs.empty() {
		j := z.jobs.collect()
		z.records = z.ledger.AppendBlock(z.records, j.header)
		if len(j.payload) <= firstReadSize {
			// A small stream then reaches the underlying writer in one call.
			z.records = append(z.records, j.payload...)
			if sequel == frame.End && z.jobs.empty() {
				break
			}
			j.payload = nil
		}
		z.writeRecords()
		z.write(j.payload)
	}
	z.beginBlock()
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
