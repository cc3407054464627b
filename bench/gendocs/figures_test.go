package main

import (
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
)

func result(size int64, took time.Duration) measure.Result {
	return measure.Result{Size: size, Compress: measure.Times{took}, Decompress: measure.Times{took / 10}}
}

// file returns the figures for 10 MB, which every peer turns into 4 MB in a second.
func file(ourSize int64, ourTime time.Duration) measure.Figures {
	f := measure.Figures{
		Size: 10e6,
		Results: map[string]measure.Result{unixZCommand: result(ourSize, ourTime),
			twoThreadCommand: result(ourSize, ourTime/2)},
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
	sets := []measure.Set{
		{Set: input.Set{Name: "cut", About: "Credit", Missing: []string{"gone"}, MissingPercent: 61},
			PerFile: []measure.Figures{loss}, Total: loss},
		{Set: input.Set{Name: "whole"}, PerFile: []measure.Figures{win, win, tie}, Total: win},
	}
	programs := measure.Figures{Size: 1e6, Results: map[string]measure.Result{
		"plzw": result(0, 30*time.Millisecond), "gzip": result(0, 15*time.Millisecond),
		emptyProgram: result(0, 20*time.Millisecond),
	}}
	return &results{
		runs: 1, codecs: codec.All(), sets: sets, timed: sets, joined: win, smallFiles: programs, startUp: programs,
		sources: []sourceResults{{"<C>", [classes][]measure.Figures{0: {win}, 1: {win, tie}, 2: {win, win, loss},
			4: {win}}}},
	}
}

func TestBlocks(t *testing.T) {
	r := madeUp()
	for name, wants := range map[string][]string{
		"headline": {"| cut (partial) | whole |", "| plzw -9 | 90.0 | 10.0 | 30.0 | 40.0 | 400 |", "MB/s on whole,",
			"cut lacks 61% of its bytes"},
		"gain":  {"| code | whole |", "| tree (Acharya and JáJá) | -2.0% |", "--runs 1 whole |"},
		"sets":  {"Credit. Partial, without 61% of its bytes: gone"},
		"peers": {"| plzw -8 | zstd -19 | 2.250 | 0.250 | 0.750 |"},
		"sizes": {"| plzw -1 | 9,000,000 | 1,000,000 |", "| zstd-kp-11 | 4,000,000 | 4,000,000 |"},
		"wins":  {"| xz -6 | 2:1 |", "of the 4 in cut (partial) and whole"},
		"wins-by-size": {"| &lt;C&gt; | (files measured) | | 1 | 2 | 3 | 0 | 1 |",
			"| gzip -6 | 100% | 50% | 66% | | 100% | | | 2 KiB |"},
		"ratios": {"| plzw -9 | xz -6 | 1.60 × | 16.0 / 10.0 | 1.60 × | 160 / 100 |", "| plzw -T1 | 2.00 × |",
			"| gzip -rk | 0.50 × |"},
		"speeds":   {"| plzw -6 | 16.0 | 160 |", "| s2 | 10.0 | 100 |"},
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
