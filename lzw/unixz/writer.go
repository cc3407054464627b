package unixz

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

const (
	// Input is held back up to this size, so that a small stream gets a small table.
	holdSize = 16 << 10

	flushSize = 32 << 10 // output gathered before it is written
)

// WriterConfig holds the settings of a [Writer]. The zero value is the default.
type WriterConfig struct {
	// Bits sizes the dictionary, as compress -b does: from MinBits to MaxBits,
	// or 0 for MaxBits. Not every program reads 9: see the package's description.
	Bits int
}

// A Writer compresses to a .Z stream in block mode, clearing its dictionary
// where compress does. The output does not depend on how the input is split
// among writes. Its memory is at most 2 MiB. After an error, every call returns
// that error until Reset. It is not safe for concurrent use.
type Writer struct {
	config WriterConfig
	dst    io.Writer
	err    error
	closed bool

	held    []byte // input that waits for the parser to start
	in, out int64  // bytes parsed, and bytes written to dst

	parser parser
	packer packer
	policy clearPolicy
}

// NewWriter returns a Writer of a 16-bit stream to w. The stream is complete
// only after Close.
func NewWriter(w io.Writer) *Writer {
	z := new(Writer)
	z.Reset(w)
	return z
}

// NewWriter is like the function [NewWriter], with the settings in c. It fails
// if they are out of range.
func (c WriterConfig) NewWriter(w io.Writer) (*Writer, error) {
	if c.Bits != 0 && (c.Bits < MinBits || c.Bits > MaxBits) {
		return nil, fmt.Errorf("lzw: a .Z stream has %d to %d bits, not %d", MinBits, MaxBits, c.Bits)
	}
	z := &Writer{config: c}
	z.Reset(w)
	return z, nil
}

// Reset drops any unfinished stream and starts a new one to w, keeping z's
// settings and its memory.
func (z *Writer) Reset(w io.Writer) {
	z.dst, z.held = w, z.held[:0]
	z.err, z.closed = nil, false
	z.in, z.out = 0, 0
	z.packer.reset(header{bits: cmp.Or(z.config.Bits, MaxBits), blockMode: true})
	z.policy = clearPolicy{checkpoint: checkGap}
}

// Write compresses p. Some of the output may wait until Close.
func (z *Writer) Write(p []byte) (int, error) {
	if z.err != nil {
		return 0, z.err
	}
	if z.closed {
		return 0, fault.ErrClosed
	}
	held := 0
	if z.in == 0 {
		held = min(len(p), holdSize-len(z.held))
		z.held = append(z.held, p[:held]...)
		if held == len(p) {
			return held, nil
		}
		z.start(math.MaxInt)
	}
	n := held + z.encode(p[held:])
	return n, z.err
}

// Close completes the stream. It does not close the underlying writer. A second
// call returns what the first did.
func (z *Writer) Close() error {
	if z.err != nil || z.closed {
		return z.err
	}
	z.closed = true
	if z.in == 0 && len(z.held) > 0 {
		z.start(len(z.held))
	}
	if z.in > 0 {
		z.packer.pack([]node{z.parser.phrase}, z.parser.codes)
	}
	z.packer.finish()
	z.flush()
	return z.err
}

// start encodes the held input, of a stream of at most size bytes.
func (z *Writer) start(size int) {
	z.parser.reset(z.packer.header, z.held[0], size)
	z.in = 1
	z.encode(z.held[1:])
}

// encode compresses src, and returns how much of it came before any error.
func (z *Writer) encode(src []byte) int {
	done := 0
	for done < len(src) && z.err == nil {
		z.clearIfStale()
		size, count := z.nextStep(len(src) - done)
		used, phrases := z.parser.parse(src[done:done+size], count)
		z.packer.pack(phrases, z.parser.codes)
		done += used
		z.in += int64(used)
		if len(z.packer.out) >= flushSize {
			z.flush()
		}
	}
	return done
}

// nextStep returns the most bytes and phrases to parse before the width changes
// or the policy is due for a check, so that the parser tests for neither.
func (z *Writer) nextStep(available int) (size, count int) {
	count = min(batchSize, z.packer.schedule.left)
	if !z.parser.full() {
		return available, min(count, z.parser.limit-z.parser.next)
	}
	if gap := z.policy.checkpoint - z.in; gap > 0 {
		return min(available, int(gap)), count
	}
	return available, 1
}

// clearIfStale consults the policy, if a check is due and a phrase has just ended.
func (z *Writer) clearIfStale() {
	due := z.parser.full() && z.in >= z.policy.checkpoint && z.parser.phrase < literals
	if due && z.policy.stale(z.in, z.out+int64(len(z.packer.out))) {
		z.parser.clear()
		z.packer.clear()
	}
}

func (z *Writer) flush() {
	if z.err == nil {
		_, z.err = fault.CheckedWrite(z.dst, z.packer.out)
	}
	z.out += int64(len(z.packer.out))
	z.packer.out = z.packer.out[:0]
}
