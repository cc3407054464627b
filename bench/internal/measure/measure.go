// Package measure runs codecs over files and records verified sizes and times.
package measure

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/lzw"
)

// warmUpSize is enough input for a codec to allocate its tables at full size.
const warmUpSize = 8 << 20

// The names of the results that [Plan.Explain] adds.
const (
	Baseline          = "lzw-unixz" // It stands for standard LZW.
	WithTransforms    = "transforms"
	WithoutTransforms = "no-transform"
)

// Plan says what to measure. Each set must have a file.
type Plan struct {
	Sets   []input.Set
	Codecs []codec.Codec
	Runs   int // at least 1
	// Widths are the dictionary sizes, in bits, at which to compare the codes.
	Widths []int
	// Explain also measures the baseline, and what the transforms find and gain at the default level.
	Explain bool
	// Progress, if not nil, is told how many bytes of round trips are done.
	Progress func(done, total int64)
}

// runner carries out a plan. All codecs share its two buffers.
type runner struct {
	Plan
	untimed          []codec.Codec // Each runs once, for its size.
	packed, restored []byte
	done, total      int64
}

// Run measures every file with every codec, and with every code at every width.
func (p Plan) Run(ctx context.Context) (*Report, error) {
	r := runner{Plan: p, untimed: classicCodecs(p.Widths)}
	if p.Explain {
		r.untimed = append(r.untimed,
			codec.Plzw(lzw.WriterConfig{}, lzw.DefaultCompression).Codec(WithTransforms, ""),
			codec.Plzw(lzw.WriterConfig{NoTransform: true}, lzw.DefaultCompression).Codec(WithoutTransforms, ""))
	}
	if p.Explain && !slices.ContainsFunc(p.Codecs, func(c codec.Codec) bool { return c.Name == Baseline }) {
		r.untimed = append(r.untimed, codec.UnixZ().Codec(Baseline, ""))
	}
	if err := r.prepare(ctx); err != nil {
		return nil, err
	}
	report := &Report{Machine: Describe(ctx, p.Codecs), Runs: p.Runs, Codecs: p.Codecs, Widths: p.Widths}
	for _, set := range p.Sets {
		measured := Set{Set: set}
		for _, file := range set.Files {
			data, err := file.Read()
			if err != nil {
				return nil, err
			}
			figures := Figures{File: file.Name, Size: file.Size, Results: map[string]Result{}}
			if err := r.measure(ctx, data, &figures); err != nil {
				return nil, fmt.Errorf("%s: %w", file.Path, err)
			}
			measured.PerFile = append(measured.PerFile, figures)
		}
		measured.Total = Sum(measured.PerFile)
		report.Sets = append(report.Sets, measured)
		report.Total = Sum([]Figures{report.Total, measured.Total})
	}
	return report, nil
}

// prepare sizes the buffers for the largest file and warms up the libraries on it, so that no timed run pays for
// first allocations.
func (r *runner) prepare(ctx context.Context) error {
	var files []input.File
	for _, set := range r.Sets {
		files = append(files, set.Files...)
		r.total += set.Size() * int64(r.Runs*len(r.Codecs)+len(r.untimed))
	}
	largest := slices.MaxFunc(files, func(a, b input.File) int { return cmp.Compare(a.Size, b.Size) })
	const slack = 64 << 10                        // Fast decoders want room past the end.
	r.packed = make([]byte, 2*largest.Size+slack) // LZW at 16 bits can double its input.
	r.restored = make([]byte, largest.Size+slack)
	clear(r.packed) // This makes the system supply the pages now.

	data, err := largest.Read()
	if err != nil {
		return err
	}
	data = data[:min(len(data), warmUpSize)]
	libraries := slices.DeleteFunc(slices.Clone(r.Codecs), func(c codec.Codec) bool { return c.Program != nil })
	r.total += int64(len(data)) * int64(len(libraries))
	for _, c := range libraries {
		if _, err := r.roundTrip(ctx, c, data, map[string]Result{}); err != nil {
			return fmt.Errorf("%s: %w", largest.Path, err)
		}
	}
	return nil
}

func (r *runner) measure(ctx context.Context, data []byte, f *Figures) error {
	// The codecs take turns, so that a change in the machine's load hits them all.
	for _, c := range append(slices.Repeat(r.Codecs, r.Runs), r.untimed...) {
		packed, err := r.roundTrip(ctx, c, data, f.Results)
		if err == nil && c.Name == WithTransforms {
			f.Found, err = layouts(packed)
		}
		if err != nil {
			return err
		}
	}
	addIdealSizes(data, r.Widths, f.Results)
	return nil
}

// roundTrip adds one verified run to a codec's result. What it returns is valid until the next.
func (r *runner) roundTrip(ctx context.Context, c codec.Codec, data []byte, results map[string]Result) ([]byte, error) {
	packed, packTime, err := c.Compress(ctx, r.packed[:0], data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name, cmp.Or(ctx.Err(), err))
	}
	clear(r.restored[:len(data)]) // The last codec's output must not pass for this one's.
	restored, unpackTime, err := c.Decompress(ctx, r.restored[:0], packed)
	if err == nil && !bytes.Equal(restored, data) {
		err = ErrDiffers
	}
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name, err)
	}
	old := results[c.Name]
	results[c.Name] = Result{int64(len(packed)), append(old.Compress, packTime), append(old.Decompress, unpackTime)}
	r.done += int64(len(data))
	if r.Progress != nil {
		r.Progress(r.done, r.total)
	}
	return packed, nil
}

// ErrDiffers reports a round trip that changed the data.
var ErrDiffers = errors.New("the decompressed bytes differ from the original")

// layouts returns what the transforms found in a stream, each layout once.
func layouts(stream []byte) (found []string, _ error) {
	for block, err := range lzw.Blocks(bytes.NewReader(stream)) {
		if err != nil {
			return nil, err
		}
		for layout := range strings.SplitSeq(block.Transforms, "; ") {
			if layout != "" && !slices.Contains(found, layout) {
				found = append(found, layout)
			}
		}
	}
	return found, nil
}
