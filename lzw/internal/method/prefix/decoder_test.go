package prefix

import (
	"runtime"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform"
)

// densestPiece returns a payload of zeros that no encoder would write: each byte
// after the literals is a step that adds an item to both lists. Its filter makes
// the decoder keep a second copy of the block.
func densestPiece(s *steps, start, size int) []byte {
	s.beginPiece()
	s.addAll(literalSequence, []byte{0})
	for at, run := start+1, uint32(1); at < start+size; at, run = at+1, 0 {
		s.addNumber(extensionSequence, 0)
		newest, _, _ := bandOf(0, uint32(at))
		s.addAll(symbolSequence, []byte{byte(run<<tierBits | (firstEntryTier + newest))})
		s.tails, s.sizes = append(s.tails, 0), append(s.sizes, 1)
	}
	var out bitio.Writer
	out.Bits(0b01, 2) // the opening of the x86 filter
	s.pack(&out, lanedFrom(size, false))
	return slices.Grow(out.Payload, piece.Slack)
}

func TestDecoderMemoryCoversTheDensestBlock(t *testing.T) {
	sizes := []int{1 << 10, 64 << 10, piece.MaxSize, 3 * piece.MaxSize, 7 * piece.MaxSize}
	if testing.Short() {
		sizes = sizes[:3]
	}
	forEachMethod(t, func(t *testing.T, contexts bool) {
		for _, size := range sizes {
			text, before := piece.Resize(nil, size), sample.LiveHeap()
			d, s := new(Decoder), new(steps)
			d.Configure(contexts)
			stage := &transform.Decoder{Method: d}
			s.beginBlock(false)
			for start := 0; start < size; start += piece.MaxSize {
				end := min(start+piece.MaxSize, size)
				if err := stage.Decode(text[:end], start, densestPiece(s, start, end-start)); err != nil {
					t.Fatal(err)
				}
			}
			held, promised := sample.LiveHeap()-before,
				DecoderMemory(size)+ListMemory(size)+transform.DecoderMemory(size, false)
			if held > promised {
				t.Errorf("a block of %d bytes takes %d, and %d were promised", size, held, promised)
			}
			runtime.KeepAlive([]any{stage, text})
		}
	})
}

func TestContextListsOfEarlierBlocksDoNotAddUp(t *testing.T) {
	const size = 64 << 10
	d, s, text := new(Decoder), new(steps), piece.Resize(nil, size)
	d.Configure(true)
	for context := range 256 {
		s.beginBlock(false)
		s.beginPiece()
		s.sequences[literalSequence] = slices.Repeat([]byte{byte(context)}, size)
		var out bitio.Writer
		s.pack(&out, lanedFrom(size, true))
		d.Restart()
		if err := d.Decode(text, 0, bitio.Reader{Payload: slices.Grow(out.Payload, piece.Slack)}); err != nil {
			t.Fatal(err)
		}
	}
	room := 0
	for _, lists := range d.context.lists {
		room += cap(lists[0].pages)
	}
	if needed := size / pageSize; room > 16*needed {
		t.Errorf("the lists have room for %d pages, and a block needs %d", room, needed)
	}
}
