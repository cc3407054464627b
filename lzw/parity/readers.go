package parity

import (
	"bufio"
	"bytes"
	"context"
	"io"

	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// Strip returns a reader of r's streams as they were before a [Writer] added parity
// to them. It mends and checks nothing, so give it a [Repairer] if r may be damaged.
func Strip(r io.Reader) io.Reader { return layer.NewStripper(r, 0) }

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
