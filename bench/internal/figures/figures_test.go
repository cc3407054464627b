package main

import (
	"errors"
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

// madeUp returns results in which the plzw command is four times as fast as the rest.
func madeUp() *results {
	result := func(size int64, took time.Duration) measure.Result {
		return measure.Result{Size: size, Compress: measure.Times{took}, Decompress: measure.Times{took / 10}}
	}
	codecs := slices.Concat(codec.All(), commandCodecs("plzw"))
	set := measure.Set{
		Set:   input.Set{Name: "tiny", Files: make([]input.File, 2), Missing: []string{"gone"}},
		Total: measure.Figures{Size: 10e6, Baseline: 5e6},
	}
	for _, c := range codecs {
		if strings.HasPrefix(c.Name, "plzw ") {
			set.Total.Results = append(set.Total.Results, result(3e6, time.Second/4))
		} else {
			set.Total.Results = append(set.Total.Results, result(4e6, time.Second))
		}
	}
	sets := []measure.Set{set}
	timed := &measure.Report{Runs: 1, Codecs: codecs, Sets: sets}
	return &results{sets, timed, len(codec.All()), smallFileTimes{result(0, time.Second), result(0, 2*time.Second)}, timed}
}

func wantAll(t *testing.T, page string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(strings.Join(strings.Fields(page), " "), want) {
			t.Errorf("no %q in\n%s", want, page)
		}
	}
}

func TestTheRealPageCanBeFilled(t *testing.T) {
	page, err := filled("../../../docs/benchmarks.md", docsBlocks, madeUp())
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, page, "tiny (partial): 2 files, without gone", "| xz | 4,000,000 | -20.0% | 10.0 | 100 |",
		"| plzw -T1, one file | gzip -6 | 4.00 × | 40.0 / 10.0 | 4.00 × | 400 / 100 |", "| gzip -rk | 2.00 × |")
}

func TestRewriteKeepsProse(t *testing.T) {
	path := filepath.Join(t.TempDir(), "README.md")
	if err := os.WriteFile(path, []byte("above\n<!-- headline -->\nstale\n<!-- /headline -->\nbelow\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	var pages [2]string
	for i := range pages {
		if err := rewrite(path, readmeBlocks, madeUp()); err != nil {
			t.Fatal(err)
		}
		data, _ := os.ReadFile(path)
		pages[i] = string(data)
	}
	wantAll(t, pages[0], "above <!-- headline --> | command", "<!-- /headline --> below",
		"| plzw -9 | 3.00 | -25.0% | 40.0 | 400 |", "tiny (partial), 2 of its 3 files")
	if strings.Contains(pages[0], "stale") || pages[1] != pages[0] {
		t.Errorf("first:\n%s\nsecond:\n%s", pages[0], pages[1])
	}
	if err := rewrite(path, docsBlocks, madeUp()); !errors.Is(err, errNoMarkers) {
		t.Errorf("without markers: %v", err)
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
