package training

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/plzw/plzw/lzw"
)

const (
	// One sample in holdOneIn is held out, and no more than mostHeld.
	holdOneIn, mostHeld = 10, 500
	// leastSamples is the library's least, and one to hold out. Below fewSamples, the user is warned.
	leastSamples, fewSamples = 6, 100
	// Up to this many bytes of samples, training is quick and each sample counts. So it is done again
	// with those that were held out.
	retrainBelow = 4 << 20
	// With a dictionary, payloads of more than these shares of those without are next to no gain, and are harm.
	uselessShare, harmfulShare = 0.95, 1.01
)

// Result is a dictionary, and what the user should be told of it.
type Result struct {
	File     []byte
	Summary  []string
	Warnings []string
}

// Train makes a dictionary.
func (s *Samples) Train() (r Result, err error) {
	if len(s.kept) < leastSamples {
		return r, fmt.Errorf("too few samples to train on: %d, where %d is the least and hundreds are better; "+
			"--lines or --block-size cuts files into more", len(s.kept), leastSamples)
	}
	var all, taught, held [][]byte
	for i, each := range s.kept {
		all = append(all, each.bytes)
		if (len(s.kept)-1-i)%max(holdOneIn, len(s.kept)/mostHeld+1) == 0 {
			held = append(held, each.bytes)
		} else {
			taught = append(taught, each.bytes)
		}
	}
	d, err := s.train(&r, taught)
	if err != nil {
		return r, err
	}
	gain, err := s.try(&r, d, held)
	if err == nil && s.size < retrainBelow {
		d, err = s.train(&r, all)
	}
	if err != nil {
		return r, err
	}
	unit := "samples"
	if s.byLines {
		unit = "lines"
	}
	r.Summary = []string{
		fmt.Sprintf("dictionary %v, %s, from %d %s", d.ID(), humanize.Bytes(uint64(len(r.File))), s.count, unit), gain,
	}
	if len(all) < fewSamples {
		r.Warnings = append(r.Warnings, "too few samples for a good dictionary or a sure figure: give hundreds")
	}
	return r, nil
}

func (s *Samples) train(r *Result, samples [][]byte) (_ *lzw.Dictionary, err error) {
	if r.File, err = lzw.Train(samples, s.opts.MaxDictionary); err != nil {
		return nil, err
	}
	return lzw.NewDictionary(r.File)
}

// try compresses the samples with the dictionary and without, and returns a line that compares the two.
func (s *Samples) try(r *Result, d *lzw.Dictionary, held [][]byte) (string, error) {
	var total int
	for _, sample := range held {
		total += len(sample)
	}
	with, err := s.measure(lzw.WriterConfig{Dictionary: d}, held)
	if err != nil {
		return "", err
	}
	without, err := s.measure(lzw.WriterConfig{}, held)
	if err != nil {
		return "", err
	}
	if with.payload > harmfulShare*without.payload {
		r.Warnings = append(r.Warnings, fmt.Sprintf("it does harm: but for their frames, the samples come out "+
			"%.0f %% larger with it", 100*with.payload/without.payload-100))
	} else if with.payload > uselessShare*without.payload {
		r.Warnings = append(r.Warnings, "there is next to nothing to gain from it, but for a shorter frame")
	}
	return fmt.Sprintf("on %d held out, a mean of %.1f bytes becomes %.1f with it, and %.1f without",
		len(held), float64(total)/float64(len(held)), with.stream, without.stream), nil
}

// meanSizes are those of some compressed samples, with their frames and without.
type meanSizes struct{ stream, payload float64 }

func (s *Samples) measure(config lzw.WriterConfig, samples [][]byte) (meanSizes, error) {
	// One byte cannot shrink, so the rest of its stream is the frame.
	packed, err := config.Compress(nil, []byte{0}, s.opts.Level)
	frameSize := len(packed) - 1
	total := 0
	for i := 0; i < len(samples) && err == nil; i++ {
		packed, err = config.Compress(packed[:0], samples[i], s.opts.Level)
		total += len(packed)
	}
	mean := float64(total) / float64(len(samples))
	return meanSizes{stream: mean, payload: mean - float64(frameSize)}, err
}
