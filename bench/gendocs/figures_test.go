package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/internal/sample"
)

func result(size int64, took time.Duration) measure.Result {
	return measure.Result{Size: size, Compress: measure.Times{took}, Decompress: measure.Times{took / 10}}
}

// file returns the figures for 10 MB, which every peer turns into 4 MB in a second.
func file(ourSize int64, ourTime time.Duration) measure.Figures {
	f := measure.Figures{
		Size: 10e6,
		Results: map[string]measure.Result{unixZCommand: result(ourSize, ourTime),
			twoThreadCommand: result(ourSize, ourTime/2), noTransformCommand: result(ourSize, ourTime/4)},
		PhaseIn: []measure.PhaseIn{{Bits: measure.StandardBits, Sizes: [...]int64{1000, 970, 980, 950}}},
	}
	for _, c := range codec.All() {
		f.Results[c.Name] = result(4e6, time.Second)
		if c.Family == codec.Ours {
			f.Results[c.Name] = result(ourSize, ourTime)
		}
	}
	return f
}

func madeUp() *results {
	win, loss, tie := file(1e6, time.Second/4), file(9e6, time.Second), file(4e6, time.Second)
	win.File, loss.File, tie.File = "source.tar", "dickens", "tie"
	grid := file(2e6, time.Second/2)
	grid.File, grid.Transforms = "grid", measure.Transforms{Found: []string{"a", "b", "c"}, With: 2e6, Without: 8e6}
	set := func(name string, files ...measure.Figures) measure.Set {
		return measure.Set{Set: input.Set{Name: name}, PerFile: files, Total: files[0]}
	}
	sets := []measure.Set{set("cut", loss), set("toolchain", win, win, tie), set("numbers", grid), set("tables", tie)}
	sets[0].About, sets[0].Missing, sets[0].MissingPercent = "Credit", []string{"gone"}, 61
	tar := file(3e6, time.Second)
	tar.Results["long-6"] = result(5e5, time.Second)
	ranges := map[string]measure.Times{"long-6": {time.Millisecond, 2 * time.Millisecond, 9 * time.Millisecond}}
	programs := measure.Figures{Size: 1e6, Results: map[string]measure.Result{
		"plzw": result(0, 30*time.Millisecond), "gzip": result(0, 15*time.Millisecond),
		emptyProgram: result(0, 20*time.Millisecond),
	}}
	return &results{
		runs: 1, codecs: slices.DeleteFunc(codec.All(), func(c codec.Codec) bool { return c.Long }),
		sets: sets, toolchain: win, data: grid, joined: win, smallFiles: programs, startUp: programs,
		tar: tarResults{Set: set("goroot", tar), ranges: ranges}, patch: patchResults{"old", "new",
			win}, parity: "par2's table\n",
		contests: []*contest{{files: prose, command: "bzip3 -b 32", size: 6e6},
			{files: sourceCode, command: "xz", size: 4e6}},
		sources: []sourceResults{{"<C>", [classes][]measure.Figures{0: {win}, 1: {win, tie}, 2: {win, win, loss},
			4: {win}}}},
	}
}

func TestBlocks(t *testing.T) {
	r := madeUp()
	for name, wants := range map[string][]string{
		"headline": {"| numbers | tables | code | prose | tar |",
			"| plzw -6 (default) | 20.0 | 40.0 | 10.0 | 90.0 | 5.0 | 40.0 | 400 |"},
		"gain":        {"| code | toolchain |", "| tree (Acharya and JáJá) | -2.0% |"},
		"sets":        {"Credit. Partial, without 61% of its bytes: gone", "**goroot**"},
		"peers":       {"| cut (partial) | 2.250 |", "| toolchain | 0.250 |"},
		"sizes":       {"| plzw -1 | 9,000,000 | 1,000,000 |", "| zstd-kp-11 | 4,000,000 | 4,000,000 |"},
		"wins":        {"| xz -6 | 3:1 |", "of the 6 in cut (partial), toolchain, numbers and tables"},
		"transforms":  {"| grid | a; b; 1 more | 8.000 MB | 2.000 MB | -75.0% | The"},
		"specialists": {"| prose | bzip3 -b 32 | 6,000,000 | 1.500 | 1.500 |", "how much: bzip3 on prose (33.3%)."},
		"long": {"| plzw -6 --long | 500,000 | 0.125 | 10.0 | 100 | 2.0% | 9.0% |",
			"| xz -9 | 4,000,000 | 1.000 | | | | |"},
		"patches": {"| plzw -6 | zstd -9 | 1,000,000 | 4,000,000 | 0.250 |", "A tar of new,"},
		"wins-by-size": {"| &lt;C&gt; | (files measured) | | 1 | 2 | 3 | 0 | 1 |",
			"| gzip -6 | 100% | 50% | 66% | | 100% | | |"},
		"ratios": {"| plzw -9 | xz -6 | 4.00 × | 40.0 / 10.0 | 4.00 × | 400 / 100 |", "| plzw -T1 | 2.00 × |",
			"| gzip -rk | 0.50 × |", "| --no-transform | 0.25 × |"},
		"speeds":   {"| plzw -6 | 40.0 | 400 | 20.0 | 200 |", "| s2 | 10.0 | 100 |"},
		"start-up": {"| plzw | 30.00 ms (1.50 ×) | 3.00 ms (1.50 ×) |"},
	} {
		text := blocks[name](r)
		for _, want := range wants {
			if !strings.Contains(strings.Join(strings.Fields(text), " "), want) {
				t.Errorf("no %q in the block %s:\n%s", want, name, text)
			}
		}
	}
}

func TestHeadlineFitsATerminal(t *testing.T) {
	if header, _, _ := strings.Cut(madeUp().headline(), "\n"); len(header) > 80 {
		t.Errorf("%d columns: %s", len(header), header)
	}
}

func TestLikelyDistances(t *testing.T) {
	const recordSize = 37
	// Steps of 3 make repeats. Those of 63 make none, as in music.
	for _, steps := range []byte{3, 63} {
		data := sample.Random(1, 8<<10)
		for i := recordSize; i < len(data); i++ {
			data[i] = data[i-recordSize] + data[i]&steps
		}
		if got, err := likelyDistances(t.Context(), data); err != nil || !slices.Contains(got, recordSize) {
			t.Errorf("steps of %d: got %v and %v, want %d among them", steps, got, err, recordSize)
		}
	}
}

func TestAFailedJobStopsTheOthers(t *testing.T) {
	failure := errors.New("failed")
	err := inParallel([]job{
		func(context.Context) error { return failure },
		func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() },
	})(t.Context())
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}

func TestPlotsKeepCommandsAndLibrariesApart(t *testing.T) {
	plots, err := madeUp().plots()
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string][2]bool{"commands.svg": {true, false}, "libraries.svg": {false, true}} {
		svg := string(plots[plotsDir+name])
		if got := [2]bool{strings.Contains(svg, "zstd -3"), strings.Contains(svg, "zstd-kp-3")}; got != want {
			t.Errorf("%s has the zstd program and library: %v, want %v", name, got, want)
		}
		if !strings.Contains(svg, ">6 (default)<") {
			t.Errorf("%s does not mark the default level", name)
		}
	}
}

func TestTheRealPagesHoldEveryBlock(t *testing.T) {
	r := madeUp()
	pages, err := filledPages("../..", func(b block) string { return b(r) })
	if err != nil {
		t.Fatal(err)
	}
	for name, b := range blocks {
		if !strings.Contains(string(slices.Concat(slices.Collect(maps.Values(pages))...)), b(r)) {
			t.Errorf("no page holds the block %s", name)
		}
	}
}

func TestFill(t *testing.T) {
	const filled = "a\n<!-- gain -->\n\nnew\n\n<!-- /gain -->\nb\n"
	for page, want := range map[string]string{
		"a\n<!-- gain -->\nold\n<!-- /gain -->\nb\n": filled,
		filled + filled:                   filled + filled,
		"<!-- gian -->\n<!-- /gian -->":   "<!-- gian --> starts no known block",
		"<!-- /gain -->":                  "<!-- /gain --> starts no known block",
		"<!-- gain -->\nprose\n" + filled: "<!-- gain --> is not followed by <!-- /gain -->",
	} {
		got, err := fill(page, func(block) string { return "new\n" })
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q became %q, want %q", page, got, want)
		}
	}
}

func TestSampleFiles(t *testing.T) {
	dir := t.TempDir()
	for i, size := range []int{0, 1, 2, 3, 1023, 1024, 128<<10 - 1, 128 << 10} {
		for _, suffix := range []string{".h", ".c"} {
			if err := os.WriteFile(filepath.Join(dir, fmt.Sprint(i, suffix)), make([]byte, size), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	files, err := sampleFiles(dir, "*.h", 2)
	var names []string
	for _, f := range files {
		names = append(names, f.Name)
	}
	if want := []string{"1.h", "3.h", "5.h", "6.h"}; err != nil || !slices.Equal(names, want) {
		t.Errorf("got %v and %v, want %v", names, err, want)
	}
	for pattern, want := range map[string]string{"*.py": "no file", "[": "syntax error"} {
		if _, err := sampleFiles(dir, pattern, 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", pattern, err, want)
		}
	}
}

func TestFolderRoundTripVerifies(t *testing.T) {
	for program, wantRuns := range map[string]int{"gzip": 1, "true": 0} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip(err)
		}
		var result measure.Result
		err := folderRoundTrip(t.Context(), t.TempDir(), program, [][]byte{[]byte("one"), []byte("two")}, &result)
		if (err == nil) != (wantRuns == 1) || len(result.Compress) != wantRuns {
			t.Errorf("%s: %d runs, %v", program, len(result.Compress), err)
		}
	}
}
