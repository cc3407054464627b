package block

import (
	"fmt"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/transform/inflate"
)

// Footprint is the most memory that the parts of a writer or reader hold.
type Footprint struct {
	Block  int64 // a block's text and payloads
	Coder  int64 // a thread's tables
	Shared int64 // by all of them
}

// Footprint is that of a writer.
func (p *Plan) Footprint() Footprint {
	f := Footprint{
		Block: memory.Rounded(int64(p.BlockSize+payloadRoom(p.BlockSize)), 2),
		Coder: memory.Rounded(p.EncoderMemory(p.BlockSize), 3),
	}
	if p.Window > 0 {
		// A block's lists, which are in its payloads too, have a few bytes for each copy of ten or more.
		f.Block += frame.MaxBlockSize
		f.Shared = far.FinderMemory(p.Window, p.Base != nil)
	}
	return f.withInflate(p)
}

// Footprint is that of a reader. It allows for flushed blocks, whose buffers double as their parts arrive.
func (c *Config) Footprint(h frame.Header) Footprint {
	const perPiece = 64 // a frame.Piece, in a list with spare capacity
	text := min(2*h.BlockLimit, frame.MaxBlockSize)
	payloads := min(2*MaxPayloads(h.BlockLimit), MaxPayloads(frame.MaxBlockSize))
	f := Footprint{
		Block: memory.Rounded(int64(text+payloads+perPiece*maxPieces(h.BlockLimit)), 2),
		Coder: c.Dictionaries.DecoderMemory(h.BlockLimit) + inflate.DecoderMemory(h.BlockLimit),
	}
	if h.Window > 0 {
		// At worst, a block's payloads are 16 MiB of lists.
		f.Block += 3 * frame.MaxBlockSize
		f.Coder += far.AssemblerMemory
		f.Shared = far.WindowMemory(h.Window) + far.AssemblerMemory
	}
	return f
}

// MaxPayloads returns the room that all of a block's payloads may take, however it was flushed.
func MaxPayloads(blockSize int) int {
	return piece.MaxPayload(blockSize) + maxPieces(blockSize)*piece.MaxPayload(0) + piece.Slack
}

// maxPieces returns the most pieces that a block may have.
func maxPieces(blockSize int) int { return min(blockSize, frame.MaxParts+blockSize/piece.MaxSize) }

// Memory returns the bytes that the text holds.
func (t *Text) Memory() int { return max(cap(t.Bytes)-piece.Slack, 0) + t.splits.Memory() }

// Admit returns an ErrMaxMemory unless a block of size bytes, its length of payloads and its decoder fit in
// the limit on memory, beside what the caller holds. Decode then keeps to that limit.
func (t *Text) Admit(size, length int, held int64) error {
	maxMemory := t.config.MaxMemory
	if maxMemory == 0 {
		return nil
	}
	size = t.Room(size)
	capacity := t.capacityFor(size)
	decoder := t.scheme.BlockMemory(size, capacity, int(t.version))
	if t.scheme.Inflate {
		decoder = t.inflatedWorst()
	}
	t.fixedMemory = held + memory.Rounded(int64(capacity+piece.MaxPayload(size)), 2) + decoder.Fixed
	t.fixedMemory += t.listsMemory(length)
	t.enoughMemory = t.fixedMemory + decoder.Growing
	if t.fixedMemory >= maxMemory {
		return t.needs(t.fixedMemory + 1)
	}
	t.growingMemory = memory.Limit(maxMemory - t.fixedMemory)
	return nil
}

// needs returns the refusal of a block that takes at least so many bytes. Its figure must work
// as a limit, so it allows for tables that are still to grow, and for the stream's later blocks.
func (t *Text) needs(bytes int64) error {
	header := t.stream
	header.BlockLimit = t.sizeLimit
	bytes, f := max(bytes, t.enoughMemory), t.config.Footprint(header)
	return &fault.MemoryError{
		What:  fmt.Sprintf("the block for offset %d may take %d MiB, and its stream", t.Offset, (bytes-1)>>20+1),
		Bytes: max(bytes, f.Block+f.Coder+f.Shared), IsEnough: true,
	}
}

// Room returns the most bytes that the text of a block has, if that has size original bytes.
func (t *Text) Room(size int) int { return min(size, t.sizeLimit) }

// Reserve makes room for the text of size original bytes.
func (t *Text) Reserve(size int) {
	size = t.Room(size)
	if size+piece.Slack > cap(t.Bytes) {
		t.Bytes = append(piece.Resize(nil, t.capacityFor(size))[:0], t.Bytes...)
	}
}

// capacityFor returns the size of the buffer that Reserve would leave.
func (t *Text) capacityFor(size int) int {
	if cap(t.Bytes) == 0 || size+piece.Slack <= cap(t.Bytes) {
		return max(size, cap(t.Bytes)-piece.Slack)
	}
	// The decoder's tables follow this buffer. Large steps, which end at the stream's limit, keep
	// the copying linear in a block of many parts, and leave little behind.
	capacity := t.sizeLimit
	for capacity/4 >= size {
		capacity /= 4
	}
	return capacity
}
