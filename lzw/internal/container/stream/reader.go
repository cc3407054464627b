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

// ReaderConfig is what a Reader takes from its caller.
type ReaderConfig struct {
	block.Config
	Threads int
	OnNote  frame.NoteFunc // may be nil
	// Bypass, if it is not nil, returns a Source that reads the input by itself within MaxMemory, or else nil.
	Bypass func(input *io.SectionReader, config block.Config) Source
}

// Reader gathers parts into blocks, has the pipeline decode them, and hands out their bytes in order.
// This file is its output side.
type Reader struct {
	ReaderConfig

	frames  frame.Reader
	jobs    pipeline.Pipeline[decodeJob, block.Decoder, *decodeJob]
	usage   usage
	inOrder block.InOrder
	bypass  bypass
	progress

	to      io.Writer // during WriteTo
	written int64
}

// progress is all that Reset forgets.
type progress struct {
	SingleStream bool
	seekable     bool
	reachesBack  bool // a stream so far has a window

	open     *decodeJob   // the block whose parts are being read, if it is not submitted
	waiting  *frame.Part  // read, and not yet added to a block
	sequel   frame.Sequel // of the last part added
	between  bool         // the last record read ended a stream
	fetched  int64        // original bytes of the parts read so far
	fetchErr error        // comes out after those parts

	handing   *decodeJob // has more to hand out after ready
	ready     []byte
	readyErr  error // comes out after ready
	handedOut int64 // original bytes, up to the end of ready
	err       error
}

// Reset reads the header of the first stream in r.
func (z *Reader) Reset(r io.Reader) error {
	z.jobs.Discard()
	goesOn := z.SingleStream && z.between && z.frames.Reads(r)
	if z.usage.shouldShrink(z.fetched, z.frames.BlockLimit) {
		z.shrink()
	}
	z.progress = progress{sequel: frame.Pause}
	z.jobs.Stop = z.Stop
	z.frames.OnNote = z.OnNote
	z.frames.Reset(r)
	z.bypass.reset(r, &z.ReaderConfig)
	if goesOn {
		z.err = z.frames.BeginAfterPadding()
	} else {
		z.err = z.frames.Begin()
	}
	if z.err == nil {
		z.err = z.enterStream()
	}
	if z.err == nil {
		z.jobs.SetThreads(z.threads())
		z.seekable = z.jobs.Threads() > 1 && z.frames.Seekable()
	} else if r == nil {
		return nil
	}
	return z.err
}

// enterStream comes after a stream's header.
func (z *Reader) enterStream() error {
	z.reachesBack = z.reachesBack || z.frames.Window > 0
	return z.Enter(z.frames.Header)
}

func (z *Reader) shrink() {
	z.jobs.Shrink()
	z.inOrder = block.InOrder{}
}

func (z *Reader) threads() int {
	// What a window adds at worst counts toward MaxMemory, but not toward the budget of AllCores.
	wanted := fitThreads(z.Footprint(frame.Header{BlockLimit: z.frames.BlockLimit}), z.Threads, 0)
	return fitThreads(z.Footprint(z.frames.Header), wanted, z.MaxMemory)
}

// Read fills p with original bytes. The last come together with io.EOF.
func (z *Reader) Read(p []byte) (int, error) {
	if err := z.jobs.Err(); err != nil && z.err == nil {
		z.fail(err) // What is ready may be a whole block, which a slow caller would take long over.
	}
	if len(p) == 0 || !z.advance(p) {
		return 0, z.err
	}
	n := copy(p, z.ready)
	z.ready = z.ready[n:]
	if len(z.ready) == 0 && z.atEnd() {
		z.fail(io.EOF)
	}
	return n, z.err
}

// atEnd reports whether the input has ended well, after all that was handed out.
func (z *Reader) atEnd() bool {
	if z.readyErr != nil || z.handing != nil || !z.jobs.Empty() || z.open.hasWork() {
		return false
	}
	// This stops after the next stream's header, if there is one.
	for z.fetchErr == nil && z.sequel == frame.End {
		z.fetchErr = z.fetch()
	}
	return z.fetchErr == io.EOF //nolint:errorlint // Only io.EOF itself is a clean end.
}

// WriteTo writes all the remaining original bytes to w, without a copy.
func (z *Reader) WriteTo(w io.Writer) (int64, error) {
	z.to, z.written = w, 0
	defer func() { z.to = nil }()
	for z.advance(nil) {
		z.writeReady()
	}
	if z.err == io.EOF { //nolint:errorlint // Only io.EOF itself is a clean end.
		return z.written, nil
	}
	fault.Spoil(w, z.err)
	return z.written, z.err
}

func (z *Reader) writeReady() {
	n, err := fault.CheckedWrite(z.to, z.ready)
	z.written += int64(n)
	z.ready, z.readyErr = nil, cmp.Or(err, z.readyErr)
}

// Take writes out a block that was decoded while WriteTo waited for input.
func (z *Reader) Take(j *decodeJob) {
	for z.handing = j; z.handing != nil && z.readyErr == nil; {
		z.takeFrom(j)
		if len(z.ready) > 0 {
			z.writeReady()
		}
	}
}

// takeFrom makes a job's next bytes ready.
func (z *Reader) takeFrom(j *decodeJob) {
	ready, done, err := j.next()
	z.ready, z.readyErr = ready, err
	z.handing, z.handedOut = j, j.Offset+int64(j.handed)
	if done {
		z.handing = nil
	}
}

// away comes before a read of the input, and the pipeline's Back after it.
func (z *Reader) away() {
	if z.to != nil && !z.seekable {
		z.jobs.Away(z)
	}
}

// Close stops the work, and returns the error that the Reader has met.
func (z *Reader) Close() error {
	if z.err == nil {
		z.fail(fault.ErrClosed)
	}
	if z.err == io.EOF || z.err == fault.ErrClosed { //nolint:errorlint // Both are set here, unwrapped.
		return nil
	}
	return z.err
}

// advance makes original bytes ready, or else sets z.err. It may put them at the start of room.
func (z *Reader) advance(room []byte) bool {
	for len(z.ready) == 0 && z.err == nil {
		switch {
		case z.readyErr != nil:
			z.failUnlessBypassed(z.readyErr)
		case z.jobs.Err() != nil:
			z.fail(z.jobs.Err())
		case z.handing != nil:
			z.takeFrom(z.handing)
		case z.shouldFetch():
			z.fetchErr = z.fetch()
		case !z.jobs.Empty():
			z.takeFrom(z.jobs.Collect())
		case z.fitsWhole(room):
			z.decodeInto(room)
		case z.open.hasWork():
			z.decodeHere()
		default:
			z.failUnlessBypassed(z.fetchErr)
		}
	}
	return z.err == nil
}

// decodeHere makes about one piece's worth of the open block ready, on the
// caller's goroutine. So it is handed out while it is in the cache, and before
// the rest of its block need have come.
func (z *Reader) decodeHere() {
	j := z.open
	if missing := j.missing(); missing > 0 {
		j.payloads, z.readyErr = z.frames.ReadPayloads(j.payloads, missing)
		if z.readyErr != nil {
			return
		}
	}
	j.decodeMore(z.jobs.Coder(), piece.MaxSize)
	z.takeFrom(j)
}

// fitsWhole reports whether decodeInto can take the open block. It must be all there
// is to the block, and from an input that will not keep its first pieces waiting.
func (z *Reader) fitsWhole(room []byte) bool {
	j := z.open
	return j.hasWork() && j.size > piece.MaxSize && len(room) >= j.size+piece.Slack && len(j.Bytes) == 0 &&
		z.sequel != frame.Pause && j.IsOriginal() && z.MaxMemory == 0 && z.frames.Seekable()
}

// decodeInto decodes the open block in the caller's memory, which spares a copy.
func (z *Reader) decodeInto(room []byte) {
	j, own := z.open, z.open.Bytes
	j.Bytes = room[: 0 : j.size+piece.Slack]
	for j.hasWork() && z.readyErr == nil {
		z.decodeHere()
	}
	z.ready = j.Bytes
	j.Bytes, j.handed = own, 0
}

func (z *Reader) fail(err error) {
	z.err = err
	z.ready, z.open = nil, nil
	z.jobs.Discard()
}
