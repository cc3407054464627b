// Package source opens an archive for reading, in the way that suits the work.
//
// All of an archive is read quickest as a stream, on every core. A few members, or the list, are read
// quickest by the catalog and the index. After damage, a stream cannot go on, but random access can.
package source

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
	"github.com/plzw/plzw/internal/members"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
	"github.com/plzw/plzw/lzw/unixz"
)

// Source is an open archive.
type Source struct {
	members.Archive
	// Size is that of the file, if all of it is to be read, and otherwise 0.
	Size int64

	random    io.ReaderAt // of the original; nil for a pipe or .Z
	stream    io.Reader   // of the original; nil if it is not used
	offset    int64       // of the stream
	streamErr error

	advance       func(int64)
	parityReports []func() parity.Report
}

var errForeign = errors.New("not in plzw, .Z or tar format")

// Open prepares to read an archive. It calls advance with the bytes of the file that it has read.
func Open(file *os.File, opts *options.Options, advance func(int64)) (*Source, error) {
	s := &Source{advance: advance}
	s.Original = s
	var section *io.SectionReader
	if info, err := file.Stat(); err == nil && files.IsRegular(info) {
		start, _ := file.Seek(0, io.SeekCurrent) // Standard input may not be at its start.
		section = io.NewSectionReader(file, start, info.Size()-start)
		s.Size = section.Size()
	}
	input := bufio.NewReaderSize(counter{file, advance}, 64<<10)
	const tarMagic, tarMagicAt = "ustar", 257
	head, err := input.Peek(tarMagicAt + len(tarMagic))
	isPlzw := bytes.HasPrefix(head, []byte(lzw.Magic))
	switch {
	case len(head) == 0 && errors.Is(err, io.EOF):
		return nil, errors.New("is empty")
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case bytes.HasPrefix(head, []byte(unixz.Magic)):
		s.stream, err = unixz.ReaderConfig{MaxOutput: opts.MaxOutput}.NewReader(input)
		return s, err
	case !isPlzw && err == nil && string(head[tarMagicAt:]) == tarMagic:
		s.stream = input
		return s, nil
	}
	// What is in no known format may be plzw that has lost its start.
	err = s.openPlzw(input, section, opts)
	if !isPlzw && members.MayBeDamage(err) {
		err = errForeign
	}
	return s, err
}

func (s *Source) openPlzw(input *bufio.Reader, section *io.SectionReader, opts *options.Options) error {
	config := opts.ReaderConfig(opts.Threads, opts.MaxOutput)
	if section != nil {
		mended := parity.NewReaderAt(section, section.Size())
		s.parityReports = append(s.parityReports, mended.Report)
		archive, _ := members.Open(mended, section.Size(), config) // The stream meets any error again.
		s.random = archive.Original
		if !opts.NoCatalog {
			s.Notes = archive.Notes
		}
	}
	if (opts.Mode == options.List || opts.HasNames) && s.hasCatalog() {
		s.Size = 0
		return nil
	}
	s.CheckGaps = true

	// Searching for parity takes time and memory. A file that starts without any is left to random access.
	head, _ := input.Peek(len(parity.Magic))
	startsPlain := bytes.HasPrefix(head, []byte(lzw.Magic)) && string(head) != parity.Magic
	var compressed io.Reader = input
	if !startsPlain || section == nil && opts.MaxMemory == 0 {
		repairer := parity.NewRepairer(input)
		if opts.MaxMemory > 0 {
			repairer.SetMaxMemory(opts.MaxMemory / 3)
			config.MaxMemory -= opts.MaxMemory / 3
		}
		compressed = repairer
		s.parityReports = append(s.parityReports, repairer.Report)
	} else if section != nil {
		compressed = countedSection{section, s.advance}
	}
	s.stream, s.streamErr = config.NewReader(compressed)
	if s.streamErr != nil && (s.random == nil || !members.MayBeDamage(s.streamErr)) {
		return s.streamErr
	}
	return nil
}

func (s *Source) hasCatalog() bool {
	if s.Notes != nil {
		for _, err := range s.Notes {
			return err == nil
		}
	}
	return false
}

// ReadAt reads the original from the stream, for as long as that works and the reads go forward.
func (s *Source) ReadAt(p []byte, offset int64) (n int, err error) {
	if s.stream != nil && s.streamErr == nil && offset >= s.offset {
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

func (s *Source) readStream(p []byte, offset int64) (n int, err error) {
	skipped, err := io.CopyN(io.Discard, s.stream, offset-s.offset)
	s.offset += skipped
	for n < len(p) && err == nil {
		var more int
		more, err = s.stream.Read(p[n:])
		n += more
	}
	s.offset += int64(n)
	switch {
	case err != nil && err != io.EOF: //nolint:errorlint // It is never wrapped.
		s.streamErr = err
	case s.offset < offset:
		return 0, io.ErrUnexpectedEOF
	case n == len(p):
		return n, nil
	}
	return n, err
}

// Finish returns what was wrong with the stream, unless the parity has mended all that was found.
// If asked to, it first reads the rest of it, since its end vouches for the order of its blocks.
func (s *Source) Finish(toEnd bool) (mended bool, err error) {
	if toEnd && s.stream != nil && s.streamErr == nil {
		_, _ = s.readStream(nil, math.MaxInt64)
	}
	unmended := false
	for _, report := range s.parityReports {
		mended = mended || len(report().Mended) > 0
		unmended = unmended || len(report().Unmended) > 0
	}
	if mended && !unmended && s.random != nil && members.MayBeDamage(s.streamErr) {
		return true, nil
	}
	return mended, s.streamErr
}

// counter reports the bytes that are read through it.
type counter struct {
	from    io.Reader
	advance func(int64)
}

func (c counter) Read(p []byte) (int, error) {
	n, err := c.from.Read(p)
	c.advance(int64(n))
	return n, err
}

// countedSection is a counter in which the library may read ahead, and fetch the sources of far copies again.
type countedSection struct {
	*io.SectionReader
	advance func(int64)
}

func (c countedSection) Read(p []byte) (int, error) {
	return counter{c.SectionReader, c.advance}.Read(p)
}
