package stream

import (
	"errors"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/recovery"
	"github.com/plzw/plzw/lzw/internal/container/seek"
)

// copier makes a Reader's far copies, in order. Their sources are in its window. If that would pass
// the limit on memory, and the input can seek, it reads the stream's bytes by random access instead.
type copier struct {
	assembler far.Assembler
	window    far.Window

	input  io.ReaderAt // nil unless it may be needed
	start  int64       // of the Reader in it
	length int64       // of it from there on, once file is open
	seeks  bool        // in the current stream
	file   *seek.ReaderAt
	left   int // bytes of the last part that are still to be read from file
	buffer []byte
}

// reset comes before the input is read.
func (c *copier) reset(r io.Reader, limits block.Limits) {
	c.input, c.assembler.Base, c.seeks, c.file, c.left = nil, limits.Base, false, nil, 0
	if seeker, ok := r.(io.Seeker); ok && limits.MaxMemory > 0 {
		if start, err := seeker.Seek(0, io.SeekCurrent); err == nil {
			c.start = start
			c.input, _ = r.(io.ReaderAt)
		}
	}
}

// forgetBase keeps a pool from holding a caller's base.
func (z *Reader) forgetBase() {
	z.Base = nil
	z.copier.reset(nil, z.Limits)
}

// prepareCopies comes after a stream's header.
func (z *Reader) prepareCopies() error {
	c, h := &z.copier, z.frames.Header
	if h.NeedsBase && z.Base == nil {
		return far.ErrNoBase
	}
	c.seeks = z.MaxMemory > 0 && h.Window > 0 &&
		readerFootprint(h.BlockLimit, z.Limits).withWindow(h.Window).total(1) > z.MaxMemory
	if c.file != nil {
		c.seeks = true // Two sets of tables would not fit.
	} else if c.seeks {
		c.file = z.openAgain()
		c.seeks = c.file != nil
	}
	return nil
}

// openAgain returns the input from the Reader's start on, for random access, or nil.
func (z *Reader) openAgain() *seek.ReaderAt {
	input, start := z.copier.input, z.copier.start
	if input == nil {
		return nil
	}
	end, err := far.Size(input)
	if err != nil || start > end {
		return nil
	}
	z.copier.length = end - start
	section, limits := io.NewSectionReader(input, start, end-start), z.Limits
	limits.MaxOutput = 0 // The Reader sees to that.
	index, err := frame.ReadIndex(section, section.Size())
	if err != nil {
		if index, err = recovery.Scan(section, section.Size(), limits); err != nil {
			return nil
		}
	}
	file, _ := seek.New(section, index, limits, z.MaxMemory) // It fails if a later stream lacks its base.
	return file
}

// passPart leaves a part's payloads to random access. The Reader still checks the rest of the stream.
func (z *Reader) passPart(part *frame.Part) error {
	z.jobs.Shrink()
	z.copier.window = far.Window{}
	z.sequel, z.fetched, z.copier.left = part.Sequel, z.fetched+int64(part.Size), part.Size
	return z.frames.SkipPayloads()
}

// readAgain returns the next bytes of the part that was passed.
func (z *Reader) readAgain() ([]byte, error) {
	c := &z.copier
	c.buffer = piece.Resize(c.buffer, min(c.left, piece.MaxSize))
	n, err := c.file.ReadAt(c.buffer, z.fetched-int64(c.left))
	c.left -= n
	// To random access, what is cut off is lost like anything else.
	cut := errors.Is(err, seek.ErrLost) && z.endsWithinPart()
	if cut || err == io.EOF { //nolint:errorlint // ReadAt returns io.EOF itself.
		err = io.ErrUnexpectedEOF
	}
	return c.buffer[:n], err
}

// endsWithinPart reports whether the input is cut in the part that was passed. To seek past its end is no error.
func (z *Reader) endsWithinPart() bool {
	return errors.Is(z.fetchErr, io.ErrUnexpectedEOF) || z.frames.FilePosition(z.frames.Consumed()) > z.copier.length
}

// held returns the most that the window takes once a block has size bytes.
func (c *copier) held(j *decodeJob, size int) int64 {
	if !j.HasCopies() {
		return 0
	}
	filled := min(min(c.window.Len(), j.StreamOffset)+int64(j.Room(size)), j.Window)
	return far.WindowMemory(max(filled, c.window.Filled()))
}

// nextPiece returns the original bytes of a job's next piece.
func (c *copier) nextPiece(j *decodeJob) ([]byte, error) {
	recipe := j.Recipe(j.taken)
	if j.taken == 0 && j.StreamOffset == 0 {
		c.window.Reset(j.Window)
	}
	err := c.assembler.Begin(recipe)
	if err == nil {
		err = c.assembler.FillAll(&c.window)
	}
	if err != nil {
		return nil, j.CopyError(j.taken, err)
	}
	j.taken++
	c.window.Add(j.StreamOffset, recipe.Kept)
	return c.assembler.Bytes, nil
}
