package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"sync"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
	"github.com/plzw/plzw/internal/members"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
	"github.com/plzw/plzw/lzw/unixz"
)

// source reads an archive's tar in the way that suits the work, and after damage in the other way.
//
// All of it is read quickest as a stream, on every core, and only so can parity put back bytes that have moved.
// A few members are read quickest at random, and only so can reading go on after a loss.
type source struct {
	members.Archive
	random    io.ReaderAt // nil unless it is a plzw file
	seeks     bool        // random is tried first
	stream    func() (io.Reader, error)
	offset    int64 // of the stream
	streamErr error
	reports   []func() parity.Report
}

func (c *command) openSource() (_ *source, err error) {
	file := os.Stdin
	if c.Archive != options.Standard {
		if file, err = os.Open(c.Archive); err != nil {
			return nil, err
		}
	} else if files.IsTerminal(file) {
		return nil, errors.New("will not read an archive from a terminal; name a file with -f")
	}
	whole := counted{Reader: file, advance: c.Advance}
	if info, err := file.Stat(); err == nil && files.IsRegular(info) {
		start, _ := file.Seek(0, io.SeekCurrent) // Standard input may not be at its start.
		whole.size = info.Size() - start
		whole.SectionReader = io.NewSectionReader(file, start, whole.size)
	}
	input := bufio.NewReaderSize(whole, 64<<10)
	const tarMagic, tarMagicAt = "ustar", 257
	head, err := input.Peek(tarMagicAt + len(tarMagic))
	isPlzw := bytes.HasPrefix(head, []byte(lzw.Magic))
	s := &source{stream: func() (io.Reader, error) { return input, nil }}
	s.Original = s
	switch other := codec.OtherFormat(input); {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case !isPlzw && err == nil && string(head[tarMagicAt:]) == tarMagic:
	case bytes.HasPrefix(head, []byte(unixz.Magic)):
		stream, err := unixz.ReaderConfig{MaxOutput: c.MaxOutput}.NewReader(input)
		s.stream = func() (io.Reader, error) { return stream, err }
	case other != "":
		return nil, errors.New("is " + other)
	default: // What is in no known format may be plzw that has lost its start.
		s.openPlzw(c.Options, input, whole, isPlzw && !bytes.HasPrefix(head, []byte(parity.Magic)))
	}
	if s.seeks {
		whole.size = 0
	} else if _, err := s.stream(); err != nil && s.random == nil && !isPlzw {
		return nil, errors.New("not in plzw, .Z or tar format")
	}
	c.startProgress(whole.size)
	return s, nil
}

// repairerMemory is the least limit that has room for a parity.Repairer, behind which a window must be held whole.
const repairerMemory = 256 << 20

func (s *source) openPlzw(opts *options.Options, input io.Reader, whole counted, startsWithoutParity bool) {
	config := opts.ReaderConfig(opts.Threads, opts.MaxOutput)
	if whole.SectionReader != nil {
		mended := parity.NewReaderAt(whole.SectionReader, whole.size)
		s.reports = append(s.reports, mended.Report)
		archive, _ := members.Open(mended, whole.size, config) // The stream meets any error again.
		s.random = archive.Original
		if s.random != nil && !opts.NoCatalog {
			s.Notes = archive.Notes
			s.seeks = (opts.Mode == options.List || opts.HasNames) && archive.HasCatalog()
		}
	}
	s.CheckGaps = !s.seeks
	s.stream = sync.OnceValues(func() (io.Reader, error) {
		// Searching for parity takes time and memory, so a file may leave that to random access.
		isTight := config.MaxMemory > 0 && config.MaxMemory < repairerMemory
		if (startsWithoutParity || isTight) && whole.SectionReader != nil {
			whole.Reader = whole.SectionReader
			return config.NewReader(whole)
		} else if startsWithoutParity && config.MaxMemory > 0 {
			return config.NewReader(input)
		}
		repairer := parity.NewRepairer(input)
		repairer.SetMaxMemory(config.MaxMemory / 3)
		config.MaxMemory -= config.MaxMemory / 3
		s.reports = append(s.reports, repairer.Report)
		return config.NewReader(repairer)
	})
}

// ReadAt reads the tar.
func (s *source) ReadAt(p []byte, offset int64) (n int, err error) {
	if s.seeks {
		n, err = s.random.ReadAt(p, offset)
		if !members.MayBeDamage(err) {
			return n, err
		}
	}
	if s.streamErr == nil && offset >= s.offset {
		n, err = s.readStream(p, offset)
		if s.streamErr == nil {
			return n, err
		}
	}
	switch {
	case s.streamErr != nil && !members.MayBeDamage(s.streamErr):
		return n, s.streamErr
	case s.random != nil:
		return s.random.ReadAt(p, offset)
	}
	// The cause is not wrapped, since that would say that later bytes can be read.
	return n, errors.New(fmt.Sprint(s.streamErr, "; to get past damage, give a plzw file with -f"))
}

func (s *source) readStream(p []byte, offset int64) (n int, err error) {
	stream, err := s.stream()
	if err == nil && offset > s.offset {
		var skipped int64
		skipped, err = io.CopyN(io.Discard, stream, offset-s.offset)
		s.offset += skipped
	}
	for n < len(p) && err == nil { // io.ReadFull would not tell the tar's end from a cut in the stream.
		var more int
		more, err = stream.Read(p[n:])
		n += more
	}
	s.offset += int64(n)
	switch {
	case err != nil && err != io.EOF: //nolint:errorlint // It is never wrapped.
		s.streamErr = err
	case s.offset < offset:
		return 0, io.ErrUnexpectedEOF
	}
	return n, err
}

// finish reads the rest of the stream, since its end vouches for the order of its blocks.
// It returns what was wrong with the stream, unless the parity has made up for that.
func (s *source) finish() error {
	if !s.seeks && s.streamErr == nil {
		_, _ = s.readStream(nil, math.MaxInt64)
	}
	mended, unmended := s.parityFindings()
	switch isDamagedFile := s.random != nil && members.MayBeDamage(s.streamErr); {
	case s.seeks || isDamagedFile && mended > 0 && unmended == 0:
		return nil
	case isDamagedFile && unmended == 0:
		return fmt.Errorf("%w; plzw --repair can mend single wrong bytes", s.streamErr)
	}
	return s.streamErr
}

func (s *source) parityFindings() (mended, unmended int) {
	for _, report := range s.reports {
		mended += len(report().Mended)
		unmended += len(report().Unmended)
	}
	return mended, unmended
}

// counted is a file whose reading in order moves the progress bar. Through its section, which is
// nil for a pipe, the library may read ahead, and fetch the sources of far copies again.
type counted struct {
	io.Reader
	*io.SectionReader
	size    int64
	advance func(int64)
}

func (c counted) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.advance(int64(n))
	return n, err
}
