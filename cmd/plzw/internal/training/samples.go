// Package training is what --train does with its inputs: it cuts them into samples, has the library
// make a dictionary, and tries that on samples that it held out. It knows no file names.
package training

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

const (
	// longestSample is where a long line or file is cut. A dictionary gains little on anything longer.
	longestSample = 64 << 10
	// The library looks at samples of about so many times the dictionary's size, within these bounds.
	keptRatio, leastKept, mostKept = 200, 16 << 20, 256 << 20
	// sampleOverhead is the memory that a sample takes beside its bytes.
	sampleOverhead = 32
)

// Samples holds an even choice of all the samples that it has been given, in bounded memory.
type Samples struct {
	opts    *options.Options
	byLines bool
	in      *bufio.Reader

	kept   []sample
	size   int    // of those
	count  uint32 // of all
	rarity uint   // one in 2^rarity is kept
}

type sample struct {
	bytes []byte
	lot   uint32 // spread evenly, whatever the order of the samples
}

// NewSamples returns an empty set. A lone input is cut into lines, unless the options say how to cut it.
func NewSamples(opts *options.Options, inputs int) *Samples {
	return &Samples{
		opts: opts, byLines: opts.Lines || inputs == 1 && opts.BlockSize == 0,
		in: bufio.NewReaderSize(nil, longestSample),
	}
}

// Add cuts an input into samples.
func (s *Samples) Add(input io.Reader) error {
	size := longestSample
	if s.opts.BlockSize > 0 {
		size = min(size, s.opts.BlockSize)
	}
	for s.in.Reset(input); ; {
		var next []byte
		var err error
		if s.byLines {
			next, err = s.in.ReadSlice('\n')
		} else {
			next, err = s.in.Peek(size)
			_, _ = s.in.Discard(len(next)) // They are in the buffer.
		}
		s.offer(next)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return err
		}
	}
}

// room returns the most memory that the kept samples may take.
func (s *Samples) room() int {
	room := min(max(keptRatio*s.opts.MaxDictionary, leastKept), mostKept)
	if s.opts.MaxMemory > 0 {
		return int(min(int64(room), s.opts.MaxMemory))
	}
	return room
}

func (s *Samples) offer(data []byte) {
	if len(data) == 0 {
		return
	}
	isDropped := func(each sample) bool { return uint64(each.lot)<<s.rarity >= 1<<32 }
	next := sample{lot: s.count * 0x9E3779B9} // multiples of the golden ratio
	s.count++
	if isDropped(next) {
		return
	}
	next.bytes = bytes.Clone(data)
	s.kept, s.size = append(s.kept, next), s.size+len(data)
	if s.size+sampleOverhead*len(s.kept) > s.room() {
		s.rarity++
		s.kept, s.size = slices.DeleteFunc(s.kept, isDropped), 0
		for _, each := range s.kept {
			s.size += len(each.bytes)
		}
	}
}
