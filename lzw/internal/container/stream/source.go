package stream

import (
	"errors"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/block"
)

// Source gives a Reader the original bytes of its blocks. As a rule it is a [block.InOrder], which gets them
// decoded. The other comes from [ReaderConfig.Bypass], and goes by their Offset alone.
type Source interface {
	// Next returns some of a block's original bytes from one place up to another. They are valid until the next call.
	Next(t *block.Text, from, to int) ([]byte, error)
}

// bypass is the Source for a stream that needs more memory than the Reader may hold, if the input can be read again.
// The Reader then passes over the payloads, and still checks the rest of the stream.
type bypass struct {
	Source             // nil until it is needed
	input  io.ReaderAt // nil if it cannot be had
	start  int64       // of the Reader in the input
	length int64       // of the input from there on, once there is a Source
	job    decodeJob   // the part that was passed last
}

// reset comes before the input is read.
func (b *bypass) reset(r io.Reader, c *ReaderConfig) {
	*b = bypass{}
	if seeker, ok := r.(io.Seeker); ok && c.Bypass != nil {
		if start, err := seeker.Seek(0, io.SeekCurrent); err == nil {
			b.start = start
			b.input, _ = r.(io.ReaderAt)
		}
	}
}

// failUnlessBypassed is fail, but goes on by the bypass if a stream with a window has run out of memory.
// That stays for the later streams, as two sets of tables would not fit.
func (z *Reader) failUnlessBypassed(err error) {
	b := &z.bypass
	if !errors.Is(err, fault.ErrMaxMemory) || !z.reachesBack || b.input == nil || b.Source != nil {
		z.fail(err)
		return
	}
	z.jobs.Discard()
	z.shrink()
	if end, err := fault.ProbeSize(b.input); err == nil && b.start <= end {
		b.length = end - b.start
		b.Source = z.Bypass(io.NewSectionReader(b.input, b.start, b.length), z.Config)
	}
	if b.Source == nil {
		z.fail(err)
		return
	}
	z.open, z.readyErr = nil, nil
	if errors.Is(z.fetchErr, fault.ErrMaxMemory) {
		z.fetchErr = nil
	}
	z.pass()
}

// pass leaves all that has been fetched, and not handed out, to the bypass.
func (z *Reader) pass() {
	j := &z.bypass.job
	*j = decodeJob{source: z.bypass.Source, passed: int(z.fetched - z.handedOut)}
	j.Offset, z.handing = z.handedOut, j
	if z.waiting == nil && z.fetchErr == nil {
		z.fetchErr = z.frames.SkipPayloads()
	}
	// To seek past the input's end is no error.
	if errors.Is(z.fetchErr, io.ErrUnexpectedEOF) || z.frames.FilePosition(z.frames.Consumed()) > z.bypass.length {
		j.err = io.ErrUnexpectedEOF
	}
}

// next returns the job's next original bytes. done says that no more have come, and that err is final.
func (j *decodeJob) next() (fresh []byte, done bool, err error) {
	end := max(j.Size(), j.passed)
	if j.handed < end {
		fresh, err = j.source.Next(&j.Text, j.handed, end)
		j.handed += len(fresh)
	}
	// To a bypass, what is cut off is lost like anything else.
	cut := j.err != nil && errors.Is(err, fault.ErrLost)
	if cut || err == nil && j.handed == end {
		return fresh, true, j.err
	}
	return fresh, err != nil, err
}
