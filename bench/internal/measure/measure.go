// Package measure runs codecs over files and records verified sizes and times.
package measure

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/lzw"
)

// warmUpSize is enough input for a codec to allocate its tables at full size.
const warmUpSize = 8 << 20

// Plan says what to measure. Each set must have a file.
type Plan struct {
	Sets   []input.Set
	Codecs []codec.Codec
	Runs   int // at least 1
	// Widths are the dictionary sizes, in bits, at which to compare the codes.
	// Without any, the baseline is not measured either.
	Widths []int
	// Transforms also measures what the transforms find in each file.
	Transforms bool
	// Progress, if not nil, is told how many bytes of round trips are done.
	Progress func(done, total int64)
}

// runner carries out a plan. All codecs share its two buffers.
type runner struct {
	Plan
	baseline           codec.Codec
	classic            [][len(Codes)]codec.Codec
	transformed, plain codec.Codec
	packed, restored   []byte
	done, total        int64
}

// Run measures every file with every codec, and with every code at every width.
func (p Plan) Run(ctx context.Context) (*Report, error) {
	baseline, _, err := codec.Select([]string{codec.Baseline})
	if err != nil {
		return nil, err
	}
	r := runner{Plan: p, baseline: baseline[0], classic: classicCodecs(p.Widths),
		transformed: codec.Default(lzw.WriterConfig{}), plain: codec.Default(lzw.WriterConfig{NoTransform: true})}
	if err := r.prepare(ctx); err != nil {
		return nil, err
	}
	report := &Report{Machine: describeMachine(ctx, p.Codecs), Runs: p.Runs, Codecs: p.Codecs}
	for _, set := range p.Sets {
		measured := Set{Set: set}
		for _, file := range set.Files {
			data, err := file.Read()
			if err != nil {
				return nil, err
			}
			figures, err := r.measure(ctx, data)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", file.Path, err)
			}
			figures.File = file.Name
			measured.PerFile = append(measured.PerFile, figures)
		}
		measured.Total = Sum(measured.PerFile)
		report.Sets = append(report.Sets, measured)
	}
	return report, nil
}

// prepare sizes the buffers for the largest file and warms up the codecs on
// it, so that no timed run pays for first allocations.
func (r *runner) prepare(ctx context.Context) error {
	var largest input.File
	var size int64
	for _, set := range r.Sets {
		size += set.Size()
		for _, file := range set.Files {
			if file.Size > largest.Size {
				largest = file
			}
		}
	}
	const slack = 64 << 10 // fast decoders want room past the end
	// LZW at 16 bits can double its input.
	r.packed, r.restored = make([]byte, 2*largest.Size+slack), make([]byte, largest.Size+slack)
	clear(r.packed) // makes the system supply the pages now

	libraries := slices.DeleteFunc(slices.Clone(r.Codecs), func(c codec.Codec) bool { return c.Program != nil })
	warmUp := min(largest.Size, warmUpSize)
	r.total = warmUp * int64(len(libraries))
	if len(r.Widths) > 0 {
		r.total += size * int64(1+len(r.Widths)*len(Codes))
	}
	if r.Transforms {
		r.total += 2 * size
	}
	for _, c := range r.Codecs {
		r.total += size * int64(r.runs(c))
	}
	data, err := largest.Read()
	if err != nil {
		return err
	}
	for _, c := range libraries {
		if _, err := r.roundTrip(ctx, c, data[:warmUp]); err != nil {
			return fmt.Errorf("%s: %w", largest.Path, err)
		}
	}
	return nil
}

func (r *runner) runs(c codec.Codec) int {
	if c.Once {
		return 1
	}
	return r.Runs
}

func (r *runner) measure(ctx context.Context, data []byte) (Figures, error) {
	figures := Figures{Size: int64(len(data)), Results: map[string]Result{}}
	// The codecs take turns, so that a change in the machine's load hits them all.
	for run := range r.Runs {
		for _, c := range r.Codecs {
			if run >= r.runs(c) {
				continue
			}
			trip, err := r.roundTrip(ctx, c, data)
			if err != nil {
				return Figures{}, err
			}
			result := figures.Results[c.Name]
			result.Size = trip.size
			result.Compress = append(result.Compress, trip.compress)
			result.Decompress = append(result.Decompress, trip.decompress)
			figures.Results[c.Name] = result
		}
	}
	var err error
	if r.Transforms {
		figures.Transforms, err = r.transforms(ctx, data)
	}
	if err != nil || len(r.Widths) == 0 {
		return figures, err
	}
	baseline, err := r.roundTrip(ctx, r.baseline, data)
	if err != nil {
		return Figures{}, err
	}
	figures.Baseline = baseline.size
	figures.PhaseIn, err = r.phaseIn(ctx, data)
	return figures, err
}

// trip is the outcome of one verified round trip.
type trip struct {
	size                 int64
	packed               []byte // until the next trip
	compress, decompress time.Duration
}

func (r *runner) roundTrip(ctx context.Context, c codec.Codec, data []byte) (t trip, err error) {
	var packed, restored []byte
	packed, t.compress, err = c.Compress(ctx, r.packed[:0], data)
	if err == nil {
		clear(r.restored[:len(data)]) // so that the last codec's output cannot pass for this one's
		restored, t.decompress, err = c.Decompress(ctx, r.restored[:0], packed)
	}
	if err == nil && !bytes.Equal(restored, data) {
		err = errors.New("the decompressed bytes differ from the original")
	}
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return trip{}, fmt.Errorf("%s: %w", c.Name, err)
	}
	t.size, t.packed = int64(len(packed)), packed
	r.done += int64(len(data))
	if r.Progress != nil {
		r.Progress(r.done, r.total)
	}
	return t, nil
}
