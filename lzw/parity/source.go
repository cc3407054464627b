package parity

import (
	"bufio"
	"bytes"
	"context"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

const bufferSize = 64 << 10

// source is the input of a job.
type source struct {
	ctx  context.Context
	head []byte // its first few bytes

	// One of these two is set.
	seeker io.ReadSeeker
	pipe   *bufio.Reader

	start, size int64 // of the seeker
	plainLength int64 // of the streams at the pipe's start, if they have been decoded apart
}

func newSource(ctx context.Context, r io.Reader) source {
	s := source{ctx: ctx}
	if seeker, ok := r.(io.ReadSeeker); ok && s.measure(seeker) {
		s.seeker, s.head = seeker, make([]byte, layer.HeaderSize)
		n, _ := io.ReadFull(s.rewound(), s.head) // The first pass meets any error again.
		s.head = s.head[:n]
		return s
	}
	s.pipe = bufio.NewReaderSize(new(fault.NewCheckedReader(r)), bufferSize)
	s.head, _ = s.pipe.Peek(layer.HeaderSize) // The error sticks.
	s.head = bytes.Clone(s.head)
	return s
}

// measure reports whether the source can seek. Some, such as tapes, only say so, and then seem to be empty.
func (s *source) measure(seeker io.Seeker) bool {
	start, err := seeker.Seek(0, io.SeekCurrent)
	if err != nil {
		return false
	}
	end, err := seeker.Seek(0, io.SeekEnd)
	s.start, s.size = start, end-start
	return err == nil && s.size > 0
}

// rewound returns the file from its start, or what is left of a pipe.
func (s *source) rewound() io.Reader {
	if s.seeker == nil {
		return s.pipe
	}
	if _, err := s.seeker.Seek(s.start, io.SeekStart); err != nil {
		return failing{err}
	}
	return s.seeker
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

// walk returns the largest percentage in a file that can seek, or just the first, by hopping from
// header to header. It reports false if damage stops it.
func (s *source) walk(firstWillDo bool) (percent int, ok bool) {
	var frames frame.Reader
	frames.Reset(s.rewound())
	err := frames.Begin()
	for ; err == nil && s.ctx.Err() == nil; percent = max(percent, frames.LargestParity()) {
		if percent > 0 && firstWillDo {
			return percent, true
		}
		if _, err = frames.Next(); err == io.EOF { //nolint:errorlint // The Reader returns io.EOF itself.
			err = frames.BeginNext()
		} else if err == nil {
			err = frames.SkipPayloads()
		}
	}
	return percent, err == io.EOF //nolint:errorlint // Likewise.
}

// search returns the largest percentage of any header or packet in a file that can seek.
func (s *source) search() (percent int) {
	w := window{source: fault.NewCheckedReader(contextReader{s.ctx, s.rewound()})}
	for more := true; more; more = w.err == nil || w.len() > 0 {
		w.fill(2 * longestPacket)
		for _, m := range w.marks {
			percent = max(percent, m.Percent)
		}
		w.take(w.searched)
	}
	return percent
}

type contextReader struct {
	ctx  context.Context
	from io.Reader
}

func (r contextReader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.from.Read(p)
}

// untilLayer ends just before the first layer's header.
type untilLayer struct {
	from    *bufio.Reader
	passed  int64
	percent int // of that layer, once it has come
}

func (r *untilLayer) Read(p []byte) (int, error) {
	ahead, err := r.from.Peek(layer.HeaderSize)
	if percent, ok := layer.ParseHeader(ahead); ok {
		r.percent = percent
		return 0, io.EOF
	}
	if err == nil {
		// The next read starts at a header, or where one may be cut off.
		ahead, _ = r.from.Peek(min(r.from.Buffered(), len(p)+len(Magic)))
		before, _, found := bytes.Cut(ahead[1:], []byte(Magic))
		if found {
			p = p[:min(len(p), 1+len(before))]
		} else {
			p = p[:max(len(ahead)-len(Magic), 0)]
		}
	}
	n, err := r.from.Read(p)
	r.passed += int64(n)
	return n, err
}

// fixes are the single wrong bytes of a file, in order.
type fixes []fix

type fix struct {
	position int64
	right    byte
}

// WriteAt notes the bytes as fixes.
func (f *fixes) WriteAt(p []byte, position int64) (int, error) {
	for i, right := range p {
		*f = append(*f, fix{position + int64(i), right})
	}
	return len(p), nil
}

type fixedReader struct {
	from     io.Reader
	position int64
	fixes    fixes // those still to come
}

func (r *fixedReader) Read(p []byte) (int, error) {
	n, err := r.from.Read(p)
	for ; len(r.fixes) > 0 && r.fixes[0].position < r.position+int64(n); r.fixes = r.fixes[1:] {
		p[r.fixes[0].position-r.position] = r.fixes[0].right
	}
	r.position += int64(n)
	return n, err
}
