package stream

import (
	"bytes"
	"cmp"
	"io"
	"math"
	"sync"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

const (
	// defaultMaxOutput keeps Decompress from turning a small input into all of memory.
	defaultMaxOutput = 1 << 30
	// Decompress takes the headers' word for outputGrowth times the greatest of these: trustedOutput,
	// trustedRatio times its input, and the output that has proved sound.
	trustedOutput, trustedRatio = 1 << 20, 2
	outputGrowth                = 16
)

// appender is an io.Writer that appends to a slice.
type appender struct {
	bytes    []byte
	expected int // the final length, if it is known
}

// Write takes no time over bytes that are in their place already, at the start of spare.
func (a *appender) Write(p []byte) (int, error) {
	a.reserve(len(p))
	start := len(a.bytes)
	a.bytes = a.bytes[:start+len(p)]
	return copy(a.bytes[start:], p), nil
}

// spare returns the capacity that is not in use, up to an index.
func (a *appender) spare(end int) []byte { return a.bytes[len(a.bytes):min(end, cap(a.bytes))] }

// reserve makes room for more bytes. With new memory comes slack, for a decoder or a stream's end.
func (a *appender) reserve(more int) {
	length := len(a.bytes) + more
	if length <= cap(a.bytes) {
		return
	}
	// Doubling copies less than append's own gentler growth.
	room := max(length, len(a.bytes)+min(len(a.bytes), defaultMaxOutput/4))
	if a.expected >= length {
		// In steps this large, the outgrown slices add little to the peak.
		for room = a.expected; room/outputGrowth >= length; {
			room /= outputGrowth
		}
	}
	a.bytes = append(make([]byte, 0, room+piece.Slack), a.bytes...)
}

// take returns the result, and lets go of it so that a pool does not hold it.
func (a *appender) take(before []byte, err error) ([]byte, error) {
	result := a.bytes
	*a = appender{}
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
	Reader
	headers frame.Reader // for declaredSize
	input   bytes.Reader
	output  appender

	// These are for a compact stream:
	record     frame.Part
	recordText block.Text
	decoder    block.Decoder
}

var (
	compressors   = sync.Pool{New: func() any { return new(compressor) }}
	decompressors = sync.Pool{New: func() any { return new(decompressor) }}
)

// Compress appends one stream holding src to dst.
func Compress(dst, src []byte, p block.Plan, threads int) ([]byte, error) {
	c := compressors.Get().(*compressor)
	defer compressors.Put(c)
	c.output.bytes = dst
	c.Configure(p, threads)
	defer c.forget()
	c.Reset(&c.output)
	_, err := c.Write(src)
	return c.output.take(dst, cmp.Or(err, c.Close()))
}

// forget keeps the pool from holding what the caller has given.
func (c *compressor) forget() {
	c.cutter.Forget()
	c.jobs.Stop = nil
}

// Decompress appends the original bytes of the streams in src to dst.
func Decompress(dst, src []byte, config ReaderConfig) ([]byte, error) {
	config.MaxOutput = min(cmp.Or(config.MaxOutput, defaultMaxOutput), int64(math.MaxInt-piece.Slack-len(dst)))
	d := decompressors.Get().(*decompressor)
	defer decompressors.Put(d)
	if config.MaxMemory != d.MaxMemory {
		d.shrink()
		d.decoder = block.Decoder{}
	}
	d.ReaderConfig = config
	defer d.forget()
	if config.MaxMemory == 0 && d.record.ParseCompact(src) && d.record.Length() == len(src) {
		return d.decodeCompact(dst, src)
	}
	size, err := d.declaredSize(src)
	if err != nil {
		return dst, err
	}
	// A decoder writes a little past its text, which is harmless only in memory
	// that is new, or that later blocks will fill.
	writable := len(dst) + size
	d.output = appender{dst, writable}
	if writable > cap(dst) {
		trusted := min(int64(size), max(trustedOutput, trustedRatio*int64(len(src))))
		d.output.reserve(max(int(trusted), cap(dst)-len(dst)+1))
		writable = math.MaxInt
	}
	d.input.Reset(src)
	if err := d.Reset(&d.input); err == io.EOF { //nolint:errorlint // Reset returns io.EOF itself.
		return d.output.take(dst, io.ErrUnexpectedEOF)
	}
	for d.advance(d.output.spare(writable)) {
		_, _ = d.output.Write(d.ready) // It cannot fail.
		d.ready = nil
	}
	return d.output.take(dst, d.Close())
}

// forget keeps the pool from holding what the caller has given.
func (d *decompressor) forget() {
	d.input.Reset(nil)
	d.ReaderConfig = ReaderConfig{Config: block.Config{Limits: d.Limits}}
	d.bypass, d.jobs.Stop = bypass{}, nil
	d.inOrder.Forget()
}

// declaredSize sums the headers of src, so that a bomb is refused before it has
// cost any memory. It leaves other faults for the decoding to report.
func (d *decompressor) declaredSize(src []byte) (size int, err error) {
	d.input.Reset(src)
	d.headers.Reset(&d.input)
	for part, partErr := range d.headers.Parts {
		if partErr != nil {
			break
		}
		if err := d.CheckOutput(int64(size), int64(part.Size)); err != nil {
			return 0, err
		}
		size += part.Size
		if d.headers.SkipPayloads() != nil {
			break
		}
	}
	return size, nil
}

// decodeCompact appends the original bytes of src, which is one compact stream whose header is d.record.
// A record is so short that the general way would take as long again.
func (d *decompressor) decodeCompact(dst, src []byte) ([]byte, error) {
	part, text := &d.record, &d.recordText
	if err := d.CheckOutput(0, int64(part.Size)); err != nil {
		return dst, err
	}
	if err := text.Begin(part, 0, text.Bytes, &d.Config); err != nil {
		return dst, err
	}
	text.Reserve(part.Size)
	part.Pieces[0].Position = int64(part.HeaderSize)
	if _, err := text.Decode(&d.decoder, part.Pieces, src); err != nil {
		return dst, err
	}
	return append(dst, text.Bytes...), nil
}
