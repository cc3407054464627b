package parity

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// usualBlockSize is that of the default level. A figure goes by it if the file's first block is damaged.
const usualBlockSize = 4 << 20

// budget divides a limit on memory between the Repairer, the decoder, and the Writer of new parity.
type budget struct {
	limit   int64 // or 0
	percent int   // that the Repairer must have room for; 0 if there is no need of it
	// isPipe says that later layers may have more parity, and that the Writer works beside the decoder.
	isPipe bool
	writer int64
}

// plan finds out whether the job needs the Repairer, and refuses it if the limit has no room for the parity.
func (j *job) plan() error {
	b := &j.budget
	*b = budget{limit: j.Config.MaxMemory, isPipe: j.seeker == nil}
	if j.percent > 0 {
		b.writer = Memory(j.percent)
	}
	first, _ := layer.ParseHeader(j.head)
	switch {
	case b.limit <= 0 && (b.isPipe || first > 0 || j.size <= bufferSize):
		b.percent = MinPercent
	case b.isPipe && first == 0 && !bytes.HasPrefix(j.head, []byte(layer.StreamMagic)):
		b.percent = MinPercent // A layer may have lost its start.
	case b.isPipe:
		b.percent = first
	default:
		percent, ok := j.walk(b.limit <= 0)
		b.percent = percent
		if !ok && b.limit > 0 {
			b.percent = j.search()
		} else if !ok {
			b.percent = MinPercent
		}
	}
	if b.limit <= 0 || b.forRepairer(b.limit)+b.writer <= b.limit {
		return nil
	}
	return j.decoderRefusal()
}

// decoderRefusal returns the error of a decoder that has no memory at all, since that tells what it needs.
func (j *job) decoderRefusal() error {
	config := j.Config
	config.MaxMemory, config.Notes = 1, nil
	decoder, err := config.NewReader(j.rewound())
	if err == nil {
		_, err = decoder.WriteTo(io.Discard)
	}
	if errors.Is(err, fault.ErrMaxMemory) {
		return err
	}
	return fault.MaxMemory("the file", lzw.ReaderConfig{Dictionary: config.Dictionary}.Memory(usualBlockSize))
}

// forRepairer returns the Repairer's share of a limit, or 0 for no limit or no Repairer.
func (b *budget) forRepairer(limit int64) int64 {
	switch {
	case limit <= 0 || b.percent == 0:
		return 0
	case b.isPipe:
		return min(max(limit/3, Memory(b.percent)), Memory(MaxPercent))
	}
	return Memory(b.percent)
}

// besideDecoder returns how much of a limit the decoder cannot have.
func (b *budget) besideDecoder(limit int64) int64 {
	if b.isPipe {
		return b.forRepairer(limit) + b.writer
	}
	return b.forRepairer(limit)
}

func (b *budget) forDecoder() int64 {
	if b.limit <= 0 {
		return b.limit
	}
	return max(b.limit-b.besideDecoder(b.limit), 1)
}

// restate gives an ErrMaxMemory the least limit that has room for all the parts, in the place of one part's need.
func (b *budget) restate(err error) error {
	refusal, ok := errors.AsType[*fault.MemoryError](err)
	if !ok || b.percent == 0 && b.writer == 0 {
		return err
	}
	decoder, repairer := refusal.Bytes, int64(0)
	if strings.HasPrefix(refusal.What, parityOf) {
		decoder, repairer = b.forDecoder(), refusal.Bytes
	}
	const mib = 1 << 20
	limit := max(b.limit, decoder) / mib * mib
	// A file that grows or reads otherwise may outdo the percentage that was found in it.
	for repairer > Memory(b.percent) && !b.isPipe {
		b.percent++
	}
	for limit-b.besideDecoder(limit) < decoder || b.forRepairer(limit) < repairer || b.forRepairer(limit)+b.writer > limit {
		limit += mib
	}
	return &fault.MemoryError{What: "the file, with its parity,", Bytes: limit, IsEnough: refusal.IsEnough}
}
