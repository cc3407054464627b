package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/klauspost/compress"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
)

// specialistPrograms are what the run needs besides the codecs' programs.
var specialistPrograms = []string{"flac", "optipng", "bzip3", "brotli", "par2"}

// A specialist is a peer that is made, or set, for one kind of data. It returns its size, and its command.
type specialist func(ctx context.Context, data []byte) (size int64, command string, err error)

// A contest is a specialist on some files. Its job fills in the last two fields.
type contest struct {
	files   selection
	peer    specialist
	command string
	size    int64
}

// contests returns the rows of the table of specialists.
func (s settings) contests(numbers input.Set) (list []*contest) {
	add := func(peer specialist, selections ...selection) {
		for _, files := range selections {
			list = append(list, &contest{files: files, peer: peer})
		}
	}
	add(s.converter("flac -8ep", "--verify --no-padding --no-seektable -o"),
		only("bass24.wav"), only("music.wav"), only("speech.wav"))
	add(s.converter("optipng -o7", "-out"), only("photo.ppm"))
	text := []selection{prose, sourceCode, only("logs"), only("tables")}
	add(compressor(codec.Program{Name: "bzip3", Level: "-b 32"}), text...)
	add(compressor(codec.Program{Name: "brotli", Level: "-q 11 -w 24"}), text[:3]...)
	add(compressor(codec.Xz("--x86 --lzma2=preset=9e")), only("go"), only("ooffice"))
	for _, file := range numbers.Files {
		add(xzDelta, only(file.Name))
	}
	return list
}

func (c *contest) job(files []input.File) job {
	return func(ctx context.Context) error {
		for _, file := range files {
			data, err := file.Read()
			if err != nil {
				return err
			}
			size, command, err := c.peer(ctx, data)
			if err != nil {
				return fmt.Errorf("%s: %w", file.Path, err)
			}
			c.size, c.command = c.size+size, command
		}
		return nil
	}
}

func compressor(program codec.Program) specialist {
	return func(ctx context.Context, data []byte) (int64, string, error) {
		c := program.Codec(program.Name, codec.Other)
		figures, err := measureData(ctx, data, []codec.Codec{c}, 1)
		return figures.Results[c.Name].Size, c.Label, err
	}
}

// converter is a program that keeps the samples of a file but not its bytes, so that there is no round trip.
// The last of its flags takes the output's path.
func (s settings) converter(command, flags string) specialist {
	return func(ctx context.Context, data []byte) (int64, string, error) {
		dir, err := os.MkdirTemp(s.scratch, "")
		if err != nil {
			return 0, "", err
		}
		in, out := filepath.Join(dir, "in"), filepath.Join(dir, "out")
		if err := os.WriteFile(in, data, 0o600); err != nil {
			return 0, "", err
		}
		args := append(strings.Fields(command+" "+flags), out, in)
		if _, err := codec.Time(exec.CommandContext(ctx, args[0], args[1:]...)); err != nil {
			return 0, "", err
		}
		converted, err := os.ReadFile(out)
		return int64(len(converted)), command, err
	}
}

// xzDelta returns the smallest of xz without a filter, and with --delta at the likeliest distances.
func xzDelta(ctx context.Context, data []byte) (size int64, command string, _ error) {
	distances, err := likelyDistances(ctx, data)
	if err != nil {
		return 0, "", err
	}
	settings := []string{"-9e"}
	for _, distance := range distances {
		settings = append(settings, fmt.Sprintf("--delta=dist=%d --lzma2=preset=9e", distance))
	}
	for _, flags := range settings {
		tried, label, err := compressor(codec.Xz(flags))(ctx, data)
		if err != nil {
			return 0, "", err
		}
		if size == 0 || tried < size {
			size, command = tried, label
		}
	}
	return size, command, nil
}

// likelyDistances ranks all of xz's distances on the middle of data, and returns the best few. It ranks them
// twice: a fast codec sees repeats, but gives up on noisy data such as music, where the entropy still tells.
func likelyDistances(ctx context.Context, data []byte) (likely []int, _ error) {
	const farthest, kept, sampleSize = 256, 2, 256 << 10
	sample := data[max(len(data)-sampleSize, 0)/2:][:min(len(data), sampleSize)]
	fast, deltas := named("zstd-kp-3"), slices.Clone(sample)
	sizes, entropies := map[int]int{}, map[int]int{}
	for distance := 1; distance <= farthest; distance++ {
		copy(deltas, sample)
		for i := distance; i < len(sample); i++ {
			deltas[i] -= sample[i-distance]
		}
		packed, _, err := fast.Compress(ctx, nil, deltas)
		if err != nil {
			return nil, err
		}
		sizes[distance], entropies[distance] = len(packed), compress.ShannonEntropyBits(deltas)
	}
	for _, cost := range []map[int]int{sizes, entropies} {
		ranked := slices.SortedFunc(maps.Keys(cost), func(a, b int) int { return cmp.Or(cost[a]-cost[b], a-b) })
		likely = append(likely, ranked[:kept]...)
	}
	slices.Sort(likely)
	return slices.Compact(likely), nil
}

func (r *results) specialists() string {
	table := report.Table{Labels: 2}
	table.Add("files", "peer", "its bytes", "plzw -6 ÷ it", "plzw -9 ÷ it")
	var losses []string
	for _, c := range r.contests {
		ours := r.selected(c.files).Results
		ratio := func(name string) string { return fmt.Sprintf("%.3f", float64(ours[name].Size)/float64(c.size)) }
		table.Add(c.files.label, c.command, humanize.Comma(c.size), ratio("command-6"), ratio("command-9"))
		if best := min(ours["command-6"].Size, ours["command-9"].Size); c.size < best {
			losses = append(losses, fmt.Sprintf("%s on %s (%.1f%%)",
				strings.Fields(c.command)[0], c.files.label, -measure.Change(c.size, best)))
		}
	}
	return captioned(table, "Above 1, the peer wins. Smaller than both of our levels, and by how much: %s.",
		cmp.Or(english.WordSeries(losses, "and"), "none"))
}
