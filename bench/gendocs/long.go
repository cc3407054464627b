package main

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"

	"github.com/dustin/go-humanize"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
)

// The codecs on the large tar. The untimed ones have the slowest first, so that both cores finish together.
var (
	timedOnTar   = []string{"command-6", "long-6", "zstd-9", "long-zstd-9"}
	untimedOnTar = []string{"long-zstd-19", "long-xz", "long-9", "gzip-6", "compress", "command-1", "long-2",
		"long-zstd-3"}
)

const rangeCount, rangeSize = 25, 4 << 10

// tarResults are the figures for the large tar.
type tarResults struct {
	measure.Set
	adding sync.Mutex
	ranges map[string]measure.Times // by codec, the time for each range
}

// job returns the job of measuring codecs on the tar.
func (t *tarResults) job(runs int, names ...string) job {
	return func(ctx context.Context) error {
		var codecs []codec.Codec
		for _, name := range names {
			c := named(name)
			c.Once = c.Family != codec.Ours // the peers are slow here
			codecs = append(codecs, c)
		}
		measured, err := measure.Plan{Sets: []input.Set{t.Set.Set}, Codecs: codecs, Runs: runs}.Run(ctx)
		if err != nil {
			return err
		}
		t.adding.Lock()
		defer t.adding.Unlock()
		maps.Copy(t.Total.Results, measured.Sets[0].Total.Results)
		return nil
	}
}

// rangesJob returns the job of timing ranges, with and without --long.
func (t *tarResults) rangesJob(scratch string) job {
	return func(ctx context.Context) error {
		data, err := t.Files[0].Read()
		t.ranges = map[string]measure.Times{}
		for _, name := range []string{"command-6", "long-6"} {
			if err == nil {
				t.ranges[name], err = timeRanges(ctx, named(name), data, scratch)
			}
		}
		return err
	}
}

// timeRanges times plzw --range at evenly spaced offsets of data, compressed by c.
func timeRanges(ctx context.Context, c codec.Codec, data []byte, scratch string) (times measure.Times, _ error) {
	packed, _, err := c.Compress(ctx, nil, data)
	if err != nil {
		return nil, err
	}
	path := filepath.Join(scratch, "ranges.plzw")
	if err := os.WriteFile(path, packed, 0o600); err != nil {
		return nil, err
	}
	for i := range rangeCount {
		offset := (len(data) - rangeSize) / (rangeCount - 1) * i
		var out bytes.Buffer
		cmd := exec.CommandContext(ctx, c.Program.Path(), "-dc", "-T1", fmt.Sprint("--range=", offset, ":", rangeSize),
			path)
		cmd.Stdout = &out
		took, err := codec.Time(cmd)
		if err != nil {
			return nil, err
		}
		if !bytes.Equal(out.Bytes(), data[offset:][:rangeSize]) {
			return nil, fmt.Errorf("%s: wrong bytes in the range at %d", c.Name, offset)
		}
		times = append(times, took)
	}
	return times, nil
}

func (r *results) long() string {
	tar := r.tar.Total
	table := report.Table{Labels: 1}
	table.Add("command", "bytes", "÷ zstd -9 --long=27", "compress", "decompress", "4 KiB, median", "4 KiB, worst")
	for _, name := range []string{"zstd-9", "command-6", "long-zstd-9", "long-6", "long-zstd-19", "long-xz", "long-9"} {
		result := tar.Results[name]
		var compress, decompress, median, worst string
		if slices.Contains(timedOnTar, name) {
			compress, decompress = speed(result.Compress, tar.Size), speed(result.Decompress, tar.Size)
		}
		if times := r.tar.ranges[name]; times != nil {
			all := result.Decompress.Median().Seconds()
			median = fmt.Sprintf("%.1f%%", 100*times.Median().Seconds()/all)
			worst = fmt.Sprintf("%.1f%%", 100*slices.Max(times).Seconds()/all)
		}
		table.Add(named(name).Label, humanize.Comma(result.Size), pair{name, "long-zstd-9"}.sizeRatio(tar),
			compress, decompress, median, worst)
	}
	return captioned(table, "On goroot.tar, of %s bytes. Speeds are MB/s. The last two columns are "+
		"the time of --range at %d evenly spaced offsets, as a share of the time to restore all.",
		humanize.Comma(tar.Size), rangeCount)
}
