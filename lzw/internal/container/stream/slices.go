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

func (a *appender) Write(p []byte) (int, error) {
	a.reserve(len(p))
	a.bytes = append(a.bytes, p...)
	return len(p), nil
}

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
	threaded    Reader
	frames      frame.Reader
	decoder     block.Decoder
	spare       []byte // for a block that cannot be decoded in the output
	usage       usage
	input       bytes.Reader
	output      appender
	reachesBack bool // declaredSize has met a block that needs earlier ones

	record     frame.Part // of a compact stream
	recordText block.Text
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
	if config.MaxMemory != d.threaded.MaxMemory {
		d.shrink()
	}
	d.threaded.ReaderConfig = config
	defer d.forget()
	if config.MaxMemory == 0 && d.record.ParseCompact(src) && d.record.Length() == len(src) {
		return d.decodeCompact(dst, src)
	}
	size, err := d.declaredSize(src)
	if err != nil {
		return dst, err
	}
	if d.usage.shouldShrink(int64(size), frame.MaxBlockSize) {
		d.shrink()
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
	oneThread := config.Threads == 0 || config.Threads == 1
	if oneThread && !d.hasRecords() && !d.reachesBack || len(src) == 0 {
		return d.output.take(dst, d.decodeInPlace(src, writable))
	}
	if err = d.threaded.Reset(&d.input); err == nil {
		_, err = d.threaded.WriteTo(&d.output)
	}
	return d.output.take(dst, err)
}

func (d *decompressor) shrink() {
	d.decoder, d.spare = block.Decoder{}, nil
	d.threaded.shrink()
}

// forget keeps the pool from holding what the caller has given.
func (d *decompressor) forget() {
	d.input.Reset(nil)
	d.threaded.ReaderConfig = ReaderConfig{Config: block.Config{Limits: d.threaded.Limits}}
	d.threaded.bypass, d.threaded.jobs.Stop = bypass{}, nil
	d.threaded.inOrder.Forget()
}

// declaredSize sums the headers of src, so that a bomb is refused before it has
// cost any memory. It leaves other faults for the decoding to report.
func (d *decompressor) declaredSize(src []byte) (size int, err error) {
	d.input.Reset(src)
	d.frames.Reset(&d.input)
	d.reachesBack = false
	for part, partErr := range d.frames.Parts {
		if partErr != nil {
			break
		}
		if err := d.threaded.CheckOutput(int64(size), int64(part.Size)); err != nil {
			return 0, err
		}
		size += part.Size
		d.reachesBack = d.reachesBack || d.frames.Window > 0
		if d.frames.SkipPayloads() != nil {
			break
		}
	}
	return size, nil
}

// hasRecords reports whether declaredSize stepped over parity, which may stand in the middle of a payload.
func (d *decompressor) hasRecords() bool {
	return d.frames.FilePosition(d.frames.Consumed()) != d.frames.Consumed()
}

// decodeInPlace reads the payloads where they are in src, and decodes each block
// straight into the output if it can, writing nothing beyond writable. Beside a Reader, which copies
// the payloads, that saves 3 % of the time on programs and text, and 40 % on noise.
func (d *decompressor) decodeInPlace(src []byte, writable int) error {
	var text block.Text
	var start int // of the block in the output
	var inPlace bool
	output, prefix := &d.output.bytes, len(d.output.bytes)
	d.frames.Reset(&d.input)
	for part, err := range d.frames.Parts {
		if err != nil {
			return err
		}
		if !part.Continues {
			start = len(*output)
			end := start + part.Size + piece.Slack
			// A flushed block may go on, to any size.
			inPlace = part.Sequel != frame.Pause && end <= min(writable, cap(*output))
			memory := d.spare
			if inPlace {
				memory = (*output)[start:start:end]
			}
			if err := text.Begin(part, int64(start-prefix), memory, &d.threaded.Config); err != nil {
				return err
			}
		}
		have := len(text.Bytes)
		if err := text.Admit(have+part.Size, 0, 0); err != nil {
			return err
		}
		text.Reserve(have + part.Size)
		count, err := text.Decode(&d.decoder, part.Pieces, src[int(d.frames.Consumed())-part.HeaderSize:])
		if count < len(part.Pieces) {
			return cmp.Or(err, io.ErrUnexpectedEOF)
		}
		if inPlace {
			*output = (*output)[:start+part.Size]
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

// decodeCompact appends the original bytes of src, which is one compact stream whose header is d.record.
// A record is so short that the general way would take as long again.
func (d *decompressor) decodeCompact(dst, src []byte) ([]byte, error) {
	part, text := &d.record, &d.recordText
	if err := d.threaded.CheckOutput(0, int64(part.Size)); err != nil {
		return dst, err
	}
	if err := text.Begin(part, 0, text.Bytes, &d.threaded.Config); err != nil {
		return dst, err
	}
	text.Reserve(part.Size)
	part.Pieces[0].Position = int64(part.HeaderSize)
	if _, err := text.Decode(&d.decoder, part.Pieces, src); err != nil {
		return dst, err
	}
	return append(dst, text.Bytes...), nil
}
