package records

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/lzw"
)

// Row is how one codec did on one set. Scripts rely on its names in JSON.
type Row struct {
	Set            string  `json:"set"`
	Codec          string  `json:"codec"`
	InputBytes     float64 `json:"mean_input_bytes"`
	OutputBytes    float64 `json:"mean_output_bytes"`
	DictionarySize int     `json:"dictionary_bytes"`
	TrainSeconds   float64 `json:"train_seconds"`
	// A program has no speeds, since it would be timed on its files.
	Compress   float64 `json:"compress_records_s,omitempty"`
	Decompress float64 `json:"decompress_records_s,omitempty"`
}

// A trained codec has its dictionary loaded. Its row lacks only what a run measures.
type trained struct {
	Row
	codec.Library
}

// Run measures plzw on each set, and zstd if its program is installed, since that trains its dictionaries.
func Run(ctx context.Context, sets []Set, runs int) (rows []Row, _ error) {
	for _, set := range sets {
		measured, err := set.run(ctx, runs)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, fmt.Errorf("%s: %w", set.Name, err)
		}
		for _, row := range measured {
			row.Set = set.Name
			row.InputBytes = float64(len(slices.Concat(set.Test...))) / float64(len(set.Test))
			rows = append(rows, row)
		}
	}
	return rows, nil
}

func (s Set) run(ctx context.Context, runs int) (rows []Row, _ error) {
	libraries, ourErr := s.trainPlzw()
	peers, programs, peerErr := s.trainZstd(ctx)
	if err := cmp.Or(ourErr, peerErr); err != nil {
		return nil, err
	}
	libraries = append(libraries, peers...)
	all := input.InMemory("the test records", slices.Concat(s.Test...))
	plan := measure.Plan{Sets: []input.Set{{Files: []input.File{all}}}, Runs: runs}
	for _, l := range libraries {
		plan.Codecs = append(plan.Codecs, oneByOne(l.Library, s.Test).Codec(l.Row.Codec, ""))
	}
	report, err := plan.Run(ctx)
	if err != nil {
		return nil, err
	}
	count := float64(len(s.Test))
	for _, l := range libraries {
		row, result := l.Row, report.Total.Results[l.Row.Codec]
		row.OutputBytes = float64(result.Size) / count
		row.Compress = count / result.Compress.Median().Seconds()
		row.Decompress = count / result.Decompress.Median().Seconds()
		rows = append(rows, row)
	}
	return append(rows, programs...), nil
}

func (s Set) trainPlzw() (libraries []trained, _ error) {
	start := time.Now()
	file, err := lzw.Train(s.Train, 0)
	if err != nil {
		return nil, err
	}
	row := Row{DictionarySize: len(file), TrainSeconds: time.Since(start).Seconds()}
	d, err := lzw.NewDictionary(file)
	for _, level := range []int{2, 6, 9} {
		row.Codec = fmt.Sprint("plzw-", level)
		libraries = append(libraries, trained{row, codec.Library{
			Compress: func(dst, src []byte) ([]byte, error) {
				return lzw.WriterConfig{Dictionary: d}.Compress(dst, src, level)
			},
			Decompress: lzw.ReaderConfig{Dictionary: d}.Decompress,
		}})
	}
	return libraries, err
}

// leastTime is how long a pass over the records is repeated, since one would mostly time cold caches.
const leastTime = 20 * time.Millisecond

// oneByOne returns a library whose input is the records, joined, and which codes each of them alone.
func oneByOne(l codec.Library, records [][]byte) codec.Library {
	frames := make([][]byte, len(records))
	compress := func(dst, src []byte) (_ []byte, err error) {
		// A warm-up may be given only the start of the input.
		frames = frames[:0]
		for i := 0; len(src) > 0 && err == nil; i++ {
			size, start := min(len(records[i]), len(src)), len(dst)
			dst, err = l.Compress(dst, src[:size])
			frames = append(frames, dst[min(start, len(dst)):])
			src = src[size:]
		}
		return dst, err
	}
	decompress := func(dst, _ []byte) (_ []byte, err error) {
		for i := 0; i < len(frames) && err == nil; i++ {
			dst, err = l.Decompress(dst, frames[i])
		}
		return dst, err
	}
	return codec.Library{Compress: compress, Decompress: decompress, LeastTime: leastTime}
}
