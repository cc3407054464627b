package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
)

const (
	startUpRuns  = 101
	emptyProgram = "an empty Go program"
)

// timeStartUp times plzw and gzip on a small input, in turns with a Go program
// that does nothing, which is the least that plzw could take.
func timeStartUp(ctx context.Context, data []byte, dir string) (measure.Figures, error) {
	source, executable := filepath.Join(dir, "empty.go"), filepath.Join(dir, "empty.exe")
	if err := os.WriteFile(source, []byte("package main\n\nfunc main() {}\n"), 0o600); err != nil {
		return measure.Figures{}, err
	}
	if out, err := exec.CommandContext(ctx, "go", "build", "-o", executable, source).CombinedOutput(); err != nil {
		return measure.Figures{}, fmt.Errorf("building %s: %w: %s", emptyProgram, err, out)
	}
	// To take turns with the codecs, it poses as one whose output is its input.
	runEmpty := func(ctx context.Context, dst, src []byte) ([]byte, time.Duration, error) {
		took, err := codec.Time(exec.CommandContext(ctx, executable))
		return append(dst, src...), took, err
	}
	return measureData(ctx, data, []codec.Codec{
		codec.Plzw("", "").Codec("plzw", codec.Ours),
		codec.Program{Name: "gzip"}.Codec("gzip", codec.Other),
		{Name: emptyProgram, Compress: runEmpty, Decompress: runEmpty},
	}, startUpRuns)
}

func (r *results) startUpTimes() string {
	cell := func(times, empty measure.Times) string {
		median := times.Median().Seconds()
		return fmt.Sprintf("%.2f ms (%.2f ×)", 1000*median, median/empty.Median().Seconds())
	}
	table := report.Table{Labels: 1}
	table.Add("program", "compress", "decompress")
	empty := r.startUp.Results[emptyProgram]
	for _, name := range []string{"plzw", "gzip", emptyProgram} {
		result := r.startUp.Results[name]
		table.Add(name, cell(result.Compress, empty.Compress), cell(result.Decompress, empty.Decompress))
	}
	return captioned(table,
		"From start to exit on %d KiB, with default settings: "+
			"the median of %d runs, and its ratio to the empty program's.",
		smallFileSize>>10, startUpRuns)
}
