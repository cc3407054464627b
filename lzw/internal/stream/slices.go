package stream

import (
	"bytes"
	"cmp"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/plzw/plzw/lzw/internal/block"
	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/piece"
)

const (
	// defaultMaxOutput keeps Decompress from turning a small input into all of memory.
	defaultMaxOutput = 1 << 30
	// Decompress takes the headers' word for this much output, and for this many
	// times its input. Beyond that, it grows the output as the blocks prove sound.
	trustedOutput, trustedRatio = 16 << 20, 32
)

// appender is an io.Writer that appends to a slice.
type appender []byte

func (a *appender) Write(p []byte) (int, error) {
	if len(p) > cap(*a)-len(*a) {
		// Doubling copies less than append's own gentler growth. The slack is for a stream's end.
		*a = slices.Grow(*a, max(len(p)+piece.Slack, min(len(*a), defaultMaxOutput/4)))
	}
	*a = append(*a, p...)
	return len(p), nil
}

// take returns the result, and lets go of it so that a pool does not hold it.
func (a *appender) take(before []byte, err error) ([]byte, error) {
	result := *a
	*a = nil
	if err != nil {
		return before, err
	}
	return result, nil
}

type compressor struct {
	Writer
	output appender
}

type decompressor struct {
	threaded Reader
	frames   frame.Reader
	decoder  block.Decoder
	spare    []byte // for a block that cannot be decoded in the output
	usage    usage
	input    bytes.Reader
	output   appender
}

var (
	compressors   = sync.Pool{New: func() any { return new(compressor) }}
	decompressors = sync.Pool{New: func() any { return new(decompressor) }}
)

// Compress appends one stream holding src to dst.
func Compress(dst, src []byte, p Plan) ([]byte, error) {
	c := compressors.Get().(*compressor)
	defer compressors.Put(c)
	c.output = dst
	c.Configure(p, 1)
	c.Reset(&c.output)
	_, err := c.Write(src)
	return c.output.take(dst, cmp.Or(err, c.Close()))
}

// Decompress appends the original bytes of the streams in src to dst.
func Decompress(dst, src []byte, limits block.Limits, threads int) ([]byte, error) {
	limits.MaxOutput = min(cmp.Or(limits.MaxOutput, defaultMaxOutput), int64(math.MaxInt-piece.Slack-len(dst)))
	d := decompressors.Get().(*decompressor)
	defer decompressors.Put(d)
	defer d.input.Reset(nil)
	size, err := d.declaredSize(limits, src)
	if err != nil {
		return dst, err
	}
	if d.usage.shouldShrink(int64(size), frame.MaxBlockSize) {
		d.decoder, d.spare = block.Decoder{}, nil
	}
	// A decoder writes a little past its text, which is harmless only in memory
	// that is new, or that later blocks will fill.
	writable := len(dst) + size
	d.output = dst
	if writable > cap(dst) {
		trusted := min(int64(size), max(trustedOutput, trustedRatio*int64(len(src))))
		d.output, writable = slices.Grow(dst, max(int(trusted), cap(dst)-len(dst))+piece.Slack), math.MaxInt
	}
	d.input.Reset(src)
	if threads == 0 || threads == 1 || len(src) == 0 {
		return d.output.take(dst, d.decodeInPlace(src, writable))
	}
	d.threaded.Limits, d.threaded.Threads = limits, threads
	if err = d.threaded.Reset(&d.input); err == nil {
		_, err = d.threaded.WriteTo(&d.output)
	}
	return d.output.take(dst, err)
}

// declaredSize sums the headers of src, so that a bomb is refused before it has
// cost any memory. It leaves other faults for the decoding to report.
func (d *decompressor) declaredSize(limits block.Limits, src []byte) (size int, err error) {
	d.input.Reset(src)
	d.frames.Reset(&d.input)
	for part, partErr := range d.frames.Parts {
		if partErr != nil {
			break
		}
		if err := limits.CheckOutput(int64(size), int64(part.Size)); err != nil {
			return 0, err
		}
		size += part.Size
		if d.frames.SkipPayloads() != nil {
			break
		}
	}
	return size, nil
}

// decodeInPlace reads the payloads where they are in src, and decodes each block
// straight into the output if it can, writing nothing beyond writable.
func (d *decompressor) decodeInPlace(src []byte, writable int) error {
	var text block.Text
	var start int // of the block in the output
	var inPlace bool
	base := len(d.output)
	d.frames.Reset(&d.input)
	for part, err := range d.frames.Parts {
		if err != nil {
			return err
		}
		if !part.Continues {
			start = len(d.output)
			end := start + part.Size + piece.Slack
			// A flushed block may go on, to any size.
			inPlace = part.Sequel != frame.Pause && end <= min(writable, cap(d.output))
			memory := d.spare
			if inPlace {
				memory = d.output[start:start:end]
			}
			if err := text.Begin(part, int64(start-base), memory); err != nil {
				return err
			}
		}
		have := len(text.Bytes)
		text.Reserve(have + part.Size)
		count, err := text.Decode(&d.decoder, part.Pieces, src[int(d.frames.Consumed())-part.HeaderSize:])
		if count < len(part.Pieces) {
			return cmp.Or(err, io.ErrUnexpectedEOF)
		}
		if inPlace {
			d.output = d.output[:start+part.Size]
		} else {
			d.spare = text.Bytes
			_, _ = d.output.Write(text.Bytes[have:]) // It cannot fail.
		}
		if err := d.frames.SkipPayloads(); err != nil {
			return err
		}
	}
	return nil
}
