package frame

import (
	"bytes"
	"io"
	"slices"

	"github.com/plzw/plzw/lzw/internal/container/layer"
)

const paddingChunk = 4096

// input is a buffered reader whose caller says how far it may read ahead. So it
// needs few calls, and yet leaves its source exactly at a stream's end.
type input struct {
	source   layer.Source
	buffer   []byte
	ahead    []byte // in buffer: read from the source, and not yet consumed
	consumed int64
}

// fill waits for needed bytes in ahead, and takes up to allowed if they come too.
func (in *input) fill(needed, allowed int) error {
	have := len(in.ahead)
	if have >= needed {
		return nil
	}
	allowed = max(allowed, needed)
	in.buffer = slices.Grow(append(in.buffer[:0], in.ahead...), allowed-have)
	n, err := in.readAtLeast(in.buffer[have:allowed], needed-have)
	in.ahead = in.buffer[:have+n]
	return err
}

func (in *input) consume(n int) {
	in.ahead = in.ahead[n:]
	in.consumed += int64(n)
}

// read consumes from needed to len(p) bytes into p. It may use extra bytes of
// p's capacity to read ahead in the same call.
func (in *input) read(p []byte, needed, extra int) (int, error) {
	n := copy(p, in.ahead)
	in.consume(n)
	if n >= needed {
		return n, nil
	}
	more, err := in.readAtLeast(p[n:len(p)+extra], needed-n)
	if n+more > len(p) {
		in.buffer = append(in.buffer[:0], p[len(p):n+more]...)
		in.ahead, more = in.buffer, len(p)-n
	}
	in.consumed += int64(more)
	return n + more, err
}

// skip consumes n bytes. If it seeks past the end of a cut file, the next read reports that.
func (in *input) skip(n int) error {
	for n > len(in.ahead) {
		n -= len(in.ahead)
		in.consume(len(in.ahead))
		// Reading is the cheaper way past a few bytes.
		if n > paddingChunk && in.source.Skip(int64(n)) {
			in.consumed += int64(n)
			return nil
		}
		if err := in.fill(1, min(n, 16*paddingChunk)); err != nil {
			return err
		}
	}
	in.consume(n)
	return nil
}

// skipZeros stops before the first other byte, or returns io.EOF. It reads up to step bytes at a time.
func (in *input) skipZeros(step int) error {
	for allowed := HeaderSize; ; allowed = step {
		if err := in.fill(1, allowed); err != nil && in.source.Ended() {
			return io.EOF
		} else if err != nil {
			return err
		}
		in.consume(len(in.ahead) - len(bytes.TrimLeft(in.ahead, "\x00")))
		if len(in.ahead) > 0 {
			return nil
		}
	}
}

func (in *input) readAtLeast(p []byte, needed int) (int, error) {
	n, err := io.ReadAtLeast(&in.source, p, needed)
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
