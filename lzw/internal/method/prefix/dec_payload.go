package prefix

import (
	"bytes"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/huffman"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/phrase"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

var (
	errCounts = fault.Corrupt("the steps do not use up their literals and numbers exactly")
	errLength = fault.Corrupt("the phrases do not fit the piece")
)

// numbers is a sequence of lengths, and how many the steps have taken. There is
// room for a batch past its end, so it is enough to check after each batch.
type numbers struct {
	values []uint32
	taken  int
}

// payloadReader takes a payload apart. It decodes all but the phase-in codes,
// whose alphabets follow only as the lists grow.
type payloadReader struct {
	symbols                   []byte
	literals                  []byte // with Slack
	runs, extensions, resumes numbers
	// headsAt and oddAt are where the two parts of the phase-in codes begin, in bits.
	headsAt, oddAt uint64

	readers [sequenceCount]huffman.Reader
	narrow  []byte // numbers, before they are widened
}

func (r *payloadReader) beginBlock() {
	for i := range r.readers {
		r.readers[i].Reset(&builtInCodes[i])
	}
}

// read takes in what follows the opening, for a piece of size bytes.
func (r *payloadReader) read(in *bitio.Reader, size int) error {
	steps := in.Golomb(stepsOrder)
	literals := in.Golomb(literalsOrder)
	if steps > size || literals > size-steps {
		return errLength
	}
	runs := in.Flat(steps + 1)
	extensions := in.Flat(steps + 1)
	resumes := in.Flat(steps - extensions + 1)

	r.symbols, r.literals = resized(r.symbols, steps, 0), resized(r.literals, literals, piece.Slack)
	if err := r.readers[symbolSequence].Read(in, r.symbols); err != nil {
		return err
	}
	if err := r.readers[literalSequence].Read(in, r.literals); err != nil {
		return err
	}
	if err := r.readNumbers(in, runSequence, &r.runs, runs); err != nil {
		return err
	}
	if err := r.readNumbers(in, extensionSequence, &r.extensions, extensions); err != nil {
		return err
	}
	if err := r.readNumbers(in, resumeSequence, &r.resumes, resumes); err != nil {
		return err
	}

	oddBits, end := uint64(in.Bits(bits.Len(uint(steps)))), 8*uint64(len(in.Payload))
	if in.Offset+oddBits > end {
		return phrase.ErrCut
	}
	r.headsAt, r.oddAt = in.Offset, end-oddBits
	return nil
}

func (r *payloadReader) readNumbers(in *bitio.Reader, from sequence, to *numbers, count int) error {
	r.narrow = resized(r.narrow, count, piece.Slack)
	if err := r.readers[from].Read(in, r.narrow); err != nil {
		return err
	}
	values := resized(to.values, len(r.narrow), batchSize+lookAhead)
	for i, number := range r.narrow {
		values[i] = uint32(number)
	}
	*to = numbers{values: values}
	for at := 0; ; at++ {
		next := bytes.IndexByte(r.narrow[at:], escape)
		if next < 0 {
			return nil
		}
		at += next
		to.values[at] += uint32(in.Golomb(excessOrder))
		if to.values[at] > piece.MaxSize {
			return errLength
		}
	}
}

// resized returns a sequence of count values, with slack after them.
// It grows by doubling, and asks for no huge pages, so that its memory has a low bound.
func resized[T any](sequence []T, count, slack int) []T {
	if count+slack > cap(sequence) {
		return make([]T, count, memory.PowerOfTwo(count)+slack)
	}
	return sequence[:count]
}

// overdrawn reports whether the steps have taken more numbers than there are.
func (r *payloadReader) overdrawn() bool {
	return r.runs.taken > len(r.runs.values) || r.extensions.taken > len(r.extensions.values) ||
		r.resumes.taken > len(r.resumes.values)
}

// finish checks that the steps have used up the payload, given where their
// heads and odd bits ended.
func (r *payloadReader) finish(payload []byte, headsEnd, oddEnd uint64) error {
	padding := bitio.Reader{Payload: payload, Offset: headsEnd}
	switch {
	case r.runs.taken != len(r.runs.values) || r.extensions.taken != len(r.extensions.values) ||
		r.resumes.taken != len(r.resumes.values):
		return errCounts
	case headsEnd > r.oddAt || oddEnd > 8*uint64(len(payload)):
		return phrase.ErrCut
	case oddEnd < 8*uint64(len(payload)) || r.oddAt-headsEnd >= 8 || padding.Bits(int(r.oddAt-headsEnd)) != 0:
		return phrase.ErrLeftOver
	}
	return nil
}
