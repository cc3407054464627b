package main

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
)

// endToEnd returns the set's files as one.
func endToEnd(set input.Set) ([]byte, error) {
	var all []byte
	for _, file := range set.Files {
		data, err := file.Read()
		if err != nil {
			return nil, err
		}
		all = append(all, data...)
	}
	return all, nil
}

// timeJoined runs a plan's commandPairs on its one set as a single file, on
// which starting a process counts for little.
func timeJoined(ctx context.Context, plan measure.Plan) (*measure.Report, error) {
	all, err := endToEnd(plan.Sets[0])
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "plzw-figures-*")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // temporary
	file := input.File{Name: "joined", Path: filepath.Join(dir, "joined"), Size: int64(len(all))}
	if err := os.WriteFile(file.Path, all, 0o600); err != nil {
		return nil, err
	}
	plan.Sets = []input.Set{{Name: file.Name, Files: []input.File{file}}}
	plan.Codecs = slices.DeleteFunc(slices.Clone(plan.Codecs), func(c codec.Codec) bool {
		return !slices.ContainsFunc(commandPairs, func(p commandPair) bool { return c.Name == p.ours || c.Name == p.theirs })
	})
	return plan.Run(ctx)
}
