package prefix

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/huffman"
)

// steps collects a piece's steps as the payload's sequences, and packs them.
type steps struct {
	sequences [sequenceCount][]byte
	excesses  [sequenceCount][]uint32 // of the numbers that are escaped
	// tails holds each step's place in its band, and sizes that band's size.
	tails, sizes []uint32

	writers [sequenceCount]huffman.Writer
	odd     bitio.Writer // the last bits of the long phase-in codes
}

func (s *steps) beginBlock(coarse bool) {
	for i := range s.writers {
		s.writers[i].Coarse = coarse
		s.writers[i].Reset(&builtInCodes[i])
	}
}

func (s *steps) beginPiece() {
	for i := range s.sequences {
		s.sequences[i], s.excesses[i] = s.sequences[i][:0], s.excesses[i][:0]
	}
	s.tails, s.sizes = s.tails[:0], s.sizes[:0]
}

func (s *steps) addAll(to sequence, values []byte) {
	s.sequences[to] = append(s.sequences[to], values...)
}

func (s *steps) addNumber(to sequence, number uint32) {
	if number >= escape {
		s.excesses[to], number = append(s.excesses[to], number-escape), escape
	}
	s.sequences[to] = append(s.sequences[to], byte(number))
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
	s.odd = bitio.Writer{Payload: s.odd.Payload[:0]}
	out.Split(&s.odd, s.tails, s.sizes)
	out.Patch(oddCountAt, int(s.odd.Offset), width)

	// The odd bits end with the payload, which is how a decoder finds them.
	out.Bits(0, int(-(out.Offset+s.odd.Offset)%8))
	out.Append(&s.odd)
}

// packLiterals replaces what pack has just written: the piece is all literals, as they are.
func (s *steps) packLiterals(out *bitio.Writer, piece []byte) {
	for i := range s.writers {
		s.writers[i].Undo()
	}
	// With no steps, the other counts and the number of odd bits take no room.
	out.Golomb(0, stepsOrder)
	out.Golomb(len(piece), literalsOrder)
	huffman.WritePlain(out, piece, len(piece))
}
