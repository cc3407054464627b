package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/replace"
	"github.com/plzw/plzw/internal/sample"
)

func newTestLab(t *testing.T, sets ...input.Set) *lab {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	return &lab{root: root, runs: 2, scratch: t.TempDir(), sets: sets,
		jobs: map[jobKey]*job{}, plots: map[string][]byte{}}
}

func words(text string) string { return strings.Join(strings.Fields(text), " ") }

func TestFigures(t *testing.T) {
	files := []input.File{{Name: "a", Path: "a", Size: 1e6}, {Name: "b", Path: "b", Size: 9e6}}
	l := newTestLab(t, input.Set{Name: "set", Files: files, Missing: []string{"c"}})
	done := func(command string, seconds time.Duration, sizes ...int64) {
		for i, j := range l.jobsFor(command, files, true) {
			j.size = sizes[i]
			j.times[compress] = measure.Times{9 * time.Hour, seconds * time.Second, 0}
			j.times[list], j.times[decode] = measure.Times{1}, measure.Times{50}
			j.peakKiB[compress] = 2048 << i
		}
	}
	done("ours", 1, 100_000, 2_000_000)
	done("theirs", 3, 400_000, 1_000_000)
	for want, f := range map[string]figure{
		"10.0": megabytes, "21.0": percent, "2,100,000": byteCount, "1.500": sizeRatio, "33.33%": sizeShare,
		"0.707": meanRatio, "2.000": worstRatio, "1/2": filesWon, "5.0": speed(compress),
		"3.00 ×": speedRatio(compress),
		"0.020":  timeShare(list), "4": peakMiB(compress),
	} {
		text, err := l.table(comparison{
			labels: []string{"input", "peer"}, rows: []match{{input: "set", peer: "theirs"}},
			columns: []column{{"figure", match{command: "ours"}, f}},
		})
		if err != nil || !strings.HasSuffix(words(text), "| set (partial) | theirs | "+want+" |") {
			t.Errorf("want %s, got %v and\n%s", want, err, text)
		}
	}
	if label := l.label("set-two"); label != "set-two" {
		t.Errorf("another input is called %q", label)
	}
	if _, err := l.files("a + c"); err == nil || !strings.Contains(err.Error(), "c is missing") {
		t.Errorf("a missing file: %v", err)
	}
}

func TestEveryCellIsAWholeMatchAndEveryRowHasItsLabels(t *testing.T) {
	for name, c := range comparisons {
		for _, row := range c.rows {
			given := 0
			for _, field := range []string{row.input, row.command, row.peer} {
				given += min(len(field), 1)
			}
			if given != len(c.labels) {
				t.Errorf("%s: the row %v does not fit the labels %q", name, row, c.labels)
			}
			for _, column := range c.columns {
				if (row.input == "") == (column.input == "") || (row.command == "") == (column.command == "") {
					t.Errorf("%s: %v and the column %s must give one input and one command", name, row, column.heading)
				}
			}
		}
	}
}

// The program "lossy" is gzip, but for a byte that it adds to what it restores.
func TestRoundTripsAreMeasuredAndChecked(t *testing.T) {
	for _, program := range []string{"bash", "gzip", "/usr/bin/time"} {
		if _, err := exec.LookPath(program); err != nil || runtime.GOOS != "linux" {
			t.Skip("it needs Linux and ", program)
		}
	}
	bin := t.TempDir()
	lossy := "#!/bin/sh\ngzip $1; [ $1 = -c ] || echo\n"
	if err := os.WriteFile(filepath.Join(bin, "lossy"), []byte(lossy), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	l := newTestLab(t)
	file := input.InMemory("a b", sample.Text(1, 9000))
	if err := l.stage(input.Set{Name: "set", Files: []input.File{file}}); err != nil {
		t.Fatal(err)
	}
	files := l.sets[0].Files
	timed, sized := l.jobsFor("gzip -1", files, true)[0], l.jobsFor("gzip -9", files, false)[0]
	l.jobsFor("lossy", files, true)
	l.measure(t.Context())
	if timed.err != nil || len(timed.times[restore]) != 2 || timed.peakKiB[compress] == 0 {
		t.Errorf("the timed job: %+v", timed)
	}
	if sized.err != nil || len(sized.times[restore]) != 1 || sized.size == 0 || sized.size >= timed.size {
		t.Errorf("the job for a size: %+v, beside %d bytes", sized, timed.size)
	}
	c := comparison{labels: []string{"command"}, rows: commands("lossy"), columns: []column{percentOf("set")}}
	if text, err := l.table(c); err == nil || !strings.Contains(err.Error(), "cmp") {
		t.Errorf("wrong bytes gave %v and\n%s", err, text)
	}
}

func TestTheRealPagesHoldEveryBlock(t *testing.T) {
	texts := map[string]string{}
	for _, name := range blockNames() {
		texts[name] = ""
	}
	if _, err := filledPages("../..", texts); err != nil {
		t.Error(err)
	}
}

func TestFilledPages(t *testing.T) {
	const filled = "a\n<!-- gain -->\n\nnew\n\n<!-- /gain -->\n<!-- other -->\nold\n<!-- /other -->\n"
	for page, want := range map[string]string{
		strings.Replace(filled, "\nnew\n", "old", 1): filled,
		"<!-- gian -->\n<!-- /gian -->":              `no page holds the blocks ["gain"]`,
		"<!-- gain -->\nprose\n" + filled:            "<!-- gain --> is not followed by <!-- /gain -->",
	} {
		root := t.TempDir()
		files := map[string][]byte{"README.md": []byte(page), "docs/benchmarks.md": nil, "docs/dictionaries.md": nil}
		if err := replace.Files(root, files); err != nil {
			t.Fatal(err)
		}
		pages, err := filledPages(root, map[string]string{"gain": "new\n"})
		got := string(pages["README.md"])
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q became %q, want %q", page, got, want)
		}
	}
}
