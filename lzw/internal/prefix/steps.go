package prefix

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/bitio"
	"github.com/plzw/plzw/lzw/internal/huffman"
	"github.com/plzw/plzw/phasein"
)

// steps collects a piece's steps as the payload's sequences, and packs them.
type steps struct {
	sequences [sequenceCount][]byte
	excesses  [sequenceCount][]uint32 // of the numbers that are escaped
	// tails holds each step's place in its band, and sizes that band's size.
	tails, sizes []uint32

	writers [sequenceCount]huffman.Writer
	odd     []byte
}

func (s *steps) beginBlock() {
	for i := range s.writers {
		s.writers[i].Reset(&builtInCodes[i])
	}
}

func (s *steps) beginPiece() {
	for i := range s.sequences {
		s.sequences[i], s.excesses[i] = s.sequences[i][:0], s.excesses[i][:0]
	}
	s.tails, s.sizes = s.tails[:0], s.sizes[:0]
}

func (s *steps) addLiteral(b byte) {
	s.sequences[literalSequence] = append(s.sequences[literalSequence], b)
}

func (s *steps) addNumber(to sequence, number uint32) {
	if number >= escape {
		s.excesses[to], number = append(s.excesses[to], number-escape), escape
	}
	s.sequences[to] = append(s.sequences[to], byte(number))
}

// add ends a step, whose run of literals has been added, with a phrase. count is
// the size of the list that the phrase is from.
func (s *steps) add(run uint32, p *phrase, count uint32) {
	if run >= longRun {
		s.addNumber(runSequence, run-longRun)
	}
	tier, tail, size := uint32(p.kind), uint32(0), uint32(1)
	if p.kind < entry {
		s.addNumber(resumeSequence, p.length-1)
	} else {
		age := count - 1 - p.item.number()
		var youngest uint32
		tier, youngest, size = bandOf(age, count)
		tier, tail = tier+firstProvenTier, age-youngest
		if p.kind == entry {
			tier -= bands
			s.addNumber(extensionSequence, p.extension)
		}
	}
	s.sequences[symbolSequence] = append(s.sequences[symbolSequence], byte(min(run, longRun)<<tierBits|tier))
	s.tails, s.sizes = append(s.tails, tail), append(s.sizes, size)
}

// pack writes all of a payload but its opening.
func (s *steps) pack(out *bitio.Writer, laned int) {
	count, extensions := len(s.tails), len(s.sequences[extensionSequence])
	out.Golomb(count, stepsOrder)
	out.Golomb(len(s.sequences[literalSequence]), literalsOrder)
	out.Flat(len(s.sequences[runSequence]), count+1)
	out.Flat(extensions, count+1)
	out.Flat(len(s.sequences[resumeSequence]), count-extensions+1)
	for i := range s.sequences {
		s.writers[i].Write(out, s.sequences[i], laned)
		for _, excess := range s.excesses[i] {
			out.Golomb(int(excess), excessOrder)
		}
	}

	oddCountAt, width := out.Offset, bits.Len(uint(count))
	out.Bits(0, width)
	heads, odd := phasein.NewWriter(out.Payload, out.Offset), phasein.NewWriter(s.odd[:0], 0)
	if err := heads.WriteSplit(odd, s.tails, s.sizes); err != nil {
		panic("lzw: internal error: " + err.Error()) // No input leads here.
	}
	out.Payload, out.Offset, s.odd = heads.Bytes(), heads.Offset(), odd.Bytes()
	oddCount := int(odd.Offset())
	out.Patch(oddCountAt, oddCount, width)

	// The odd bits end with the payload, which is how a decoder finds them.
	out.Bits(0, int(-(out.Offset+odd.Offset())%8))
	in := bitio.Reader{Payload: s.odd}
	for left := oddCount; left > 0; left -= 24 {
		out.Bits(in.Bits(min(left, 24)), min(left, 24))
	}
}
