package parity

import (
	"bytes"
	"errors"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// usualBlockSize is that of the default level. A figure goes by it if the file's first block is damaged.
const usualBlockSize = 4 << 20

// budget divides a limit on memory between the Repairer, the decoder, and the Writer of new parity.
type budget struct {
	limit   int64 // or 0
	percent int   // that the Repairer must have room for; 0 if there is no need of it
	isGuess bool  // A layer may have more parity than that.
	writer  int64
	isPipe  bool // Only then does the Writer work beside the decoder.
}

// plan finds out whether the job needs the Repairer, and refuses it if the limit has no room for the parity.
func (j *job) plan() error {
	b := &j.budget
	*b = budget{limit: max(j.Config.MaxMemory, 0), isGuess: true, isPipe: j.file == nil}
	if j.percent > 0 {
		b.writer = Memory(j.percent)
	}
	b.percent, _ = layer.ParseHeader(j.head)
	if j.file != nil && (b.limit > 0 || b.percent == 0) {
		b.percent, b.isGuess = j.walk()
	}
	// Under a limit, a pipe that starts with a plain stream does without the Repairer until a layer comes.
	if b.isGuess && (!b.isPipe || b.limit == 0 || !bytes.HasPrefix(j.head, []byte(layer.StreamMagic))) {
		b.percent = max(b.percent, MinPercent)
	}
	if b.limit == 0 || b.forRepairer()+b.writer <= b.limit {
		return nil
	}
	// A decoder that has no memory at all tells what it needs.
	config := j.Config
	config.MaxMemory, config.Notes = 1, nil
	if err := j.decodeWith(config, j.rewound()); errors.Is(err, fault.ErrMaxMemory) {
		return err
	}
	config.MaxMemory, config.Threads = 0, 1
	return fault.MaxMemory("the file", config.Memory(usualBlockSize))
}

// walk returns the largest percentage in a file, by hopping from header to header, and whether damage stopped it.
func (j *job) walk() (percent int, isBroken bool) {
	var frames frame.Reader
	frames.Reset(j.rewound())
	for _, err := range frames.Parts {
		if err != nil || j.ctx.Err() != nil || frames.SkipPayloads() != nil {
			return frames.LargestParity(), true
		}
	}
	return frames.LargestParity(), false
}

// forRepairer returns the Repairer's share, or 0 for no limit or no Repairer.
// A third leaves room for a guess that is too low.
func (b *budget) forRepairer() int64 {
	if b.limit == 0 || b.percent == 0 {
		return 0
	}
	return min(max(b.limit/3, Memory(b.percent)), Memory(MaxPercent))
}

func (b *budget) forDecoder() int64 {
	beside := b.forRepairer()
	if b.isPipe {
		beside += b.writer
	}
	return max(b.limit-beside, min(b.limit, 1))
}

// restate gives an ErrMaxMemory a limit that has room for all the parts, in the place of one part's need.
func (b budget) restate(err error) error {
	refusal, ok := errors.AsType[*fault.MemoryError](err)
	if !ok || b.percent == 0 && b.writer == 0 {
		return err
	}
	decoder, repairer := refusal.Bytes, int64(0)
	if b.isGuess && b.percent > 0 {
		repairer = Memory(MaxPercent)
	}
	for b.forDecoder() < decoder || b.forRepairer() < repairer || b.forRepairer()+b.writer > b.limit {
		b.limit += 1 << 20
	}
	return &fault.MemoryError{What: "the file, with its parity,", Bytes: b.limit, IsEnough: refusal.IsEnough}
}
