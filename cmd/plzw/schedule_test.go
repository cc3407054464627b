package main

import (
	"runtime"
	"slices"
	"testing"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

func TestNextBatch(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(128))
	tiny, medium := &job{regular: true, size: 4 << 10}, &job{regular: true, size: smallFile}
	large, pipe, skipped := &job{regular: true, size: smallFile + 1}, &job{}, &job{settled: true}
	for _, c := range []struct {
		name            string
		flags           []string
		jobs            []*job
		length, workers int
	}{
		{"small files until a large one", nil, []*job{tiny, skipped, medium, large, tiny}, 3, 2},
		{"a large file alone", nil, []*job{large, tiny}, 1, 0},
		{"a pipe alone", nil, []*job{pipe, tiny}, 1, 0},
		{"large .Z files side by side", []string{"-Z"}, []*job{large, large}, 2, 2},
		{"compressed files count as larger", []string{"-d"}, []*job{tiny, medium}, 1, 1},
		{"tiny files within the budget", nil, slices.Repeat([]*job{tiny}, 500), 500, 31},
		{"medium files within the budget", nil, slices.Repeat([]*job{medium}, 500), 500, 10},
		{"as many as were asked for", []string{"-T50"}, slices.Repeat([]*job{medium}, 500), 500, 50},
	} {
		parsed, err := options.Parse(c.flags)
		check(t, err)
		batch, workers := (&command{Options: parsed}).nextBatch(c.jobs)
		if len(batch) != c.length || workers != c.workers {
			t.Errorf("%s: got %d jobs for %d workers, want %d for %d", c.name, len(batch), workers, c.length, c.workers)
		}
	}
}

func TestWorkerMemoryCoversMeasuredPeaks(t *testing.T) {
	const relays = filesAhead * relayChunks * relayChunk
	// The peaks are those of plzw -T1 on random base64 text.
	for _, c := range []struct {
		flags      []string
		size, peak int64
	}{
		{[]string{"-9"}, 280_000, 28 << 20},
		{[]string{"-9"}, 560_000, 31 << 20},
		{[]string{"-9"}, 1 << 20, 33 << 20},
		{[]string{"-9"}, 4 << 20, 45 << 20},
		{[]string{"--method=classic", "-b22"}, 2_200_000, 93 << 20},
		{[]string{"--method=classic", "-b24"}, 4 << 20, 106 << 20},
	} {
		parsed, err := options.Parse(c.flags)
		check(t, err)
		if got := (&command{Options: parsed}).workerMemory(c.size); got < c.peak+relays {
			t.Errorf("%s on %d bytes: got %d, want at least %d", c.flags, c.size, got, c.peak+relays)
		}
	}
}
