package records

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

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

// library is a codec in this process, with its dictionary loaded.
type library struct {
	Row
	compress, decompress func(dst, src []byte) ([]byte, error)
	times                [2]measure.Times
}

// Run measures plzw on each set, and zstd if its program is installed, since that trains its dictionaries.
func Run(ctx context.Context, sets []Set, runs int) (rows []Row, _ error) {
	for _, set := range sets {
		measured, err := set.run(ctx, runs)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, fmt.Errorf("%s: %w", set.Name, err)
		}
		for _, row := range measured {
			row.Set, row.InputBytes = set.Name, meanSize(set.Test)
			rows = append(rows, row)
		}
	}
	return rows, nil
}

func (s Set) run(ctx context.Context, runs int) (rows []Row, _ error) {
	libraries, err := s.trainPlzw()
	if err != nil {
		return nil, err
	}
	peers, programs, err := s.trainZstd(ctx)
	if err != nil {
		return nil, err
	}
	libraries = append(libraries, peers...)
	// The codecs take turns, so that a change in the machine's load hits them all.
	for range runs {
		for _, l := range libraries {
			if err := cmp.Or(ctx.Err(), l.run(s.Test)); err != nil {
				return nil, fmt.Errorf("%s: %w", l.Codec, err)
			}
		}
	}
	for _, l := range libraries {
		count := float64(len(s.Test))
		l.Compress, l.Decompress = count/l.times[0].Median().Seconds(), count/l.times[1].Median().Seconds()
		rows = append(rows, l.Row)
	}
	return append(rows, programs...), nil
}

func (s Set) trainPlzw() (libraries []*library, _ error) {
	start := time.Now()
	file, err := lzw.Train(s.Train, 0)
	if err != nil {
		return nil, err
	}
	row := Row{DictionarySize: len(file), TrainSeconds: time.Since(start).Seconds()}
	d, err := lzw.NewDictionary(file)
	for _, level := range []int{2, 6, 9} {
		row.Codec = fmt.Sprint("plzw-", level)
		libraries = append(libraries, &library{
			Row: row, decompress: lzw.ReaderConfig{Dictionary: d}.Decompress,
			compress: func(dst, src []byte) ([]byte, error) {
				return lzw.WriterConfig{Dictionary: d}.Compress(dst, src, level)
			},
		})
	}
	return libraries, err
}

// run checks a round trip of each record, which warms the codec up, and then times it each way.
func (l *library) run(records [][]byte) error {
	var packed [][]byte
	var buffer []byte
	for _, record := range records {
		frame, err := l.compress(nil, record)
		if err == nil {
			buffer, err = l.decompress(buffer[:0], frame)
		}
		if err != nil || !bytes.Equal(buffer, record) {
			return cmp.Or(err, errDiffers)
		}
		packed = append(packed, frame)
	}
	l.OutputBytes, buffer = meanSize(packed), slices.Grow(buffer, 2*cap(buffer)+1<<10)
	compress, err := timePass(l.compress, records, buffer)
	if err != nil {
		return err
	}
	decompress, err := timePass(l.decompress, packed, buffer)
	l.times = [2]measure.Times{append(l.times[0], compress), append(l.times[1], decompress)}
	return err
}

var errDiffers = errors.New("the decompressed bytes differ from the original")

// leastTime is how long passes are repeated, since one may be too short for the clock.
const leastTime = 20 * time.Millisecond

func timePass(work func(dst, src []byte) ([]byte, error), inputs [][]byte, buffer []byte) (time.Duration, error) {
	start := time.Now()
	for passes := time.Duration(1); ; passes++ {
		for _, each := range inputs {
			if _, err := work(buffer[:0], each); err != nil {
				return 0, err
			}
		}
		if took := time.Since(start); took >= leastTime {
			return took / passes, nil
		}
	}
}

func meanSize(records [][]byte) float64 {
	total := 0
	for _, record := range records {
		total += len(record)
	}
	return float64(total) / float64(len(records))
}
