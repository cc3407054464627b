package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
)

var patchPairs = []pair{{"command-6", "zstd-9"}, {"command-9", "zstd-19"}}

// patchResults are the sizes of a tar of a source tree, given that of an older version.
type patchResults struct {
	older, newer string
	measure.Figures
}

// version returns the name and a tar of a folder, or of a Go module given as PATH@VERSION.
func (s settings) version(ctx context.Context, arg string) (name string, archive []byte, _ error) {
	name, dir := filepath.Base(arg), arg
	if _, err := os.Stat(arg); err != nil && strings.Contains(arg, "@") {
		cmd := exec.CommandContext(ctx, "go", "mod", "download", "-json", "--", arg)
		cmd.Dir = s.scratch // outside any module, whose go.sum it might change
		out, err := cmd.Output()
		var module struct{ Dir, Error string }
		if json.Unmarshal(out, &module) != nil || err != nil {
			return "", nil, fmt.Errorf("cannot download %s: %s", arg, module.Error)
		}
		name, dir = arg, module.Dir
	}
	archive, err := input.Tar(dir)
	return name, s.shortened(archive), err
}

// patchJob prepares the job of filling p.
func (s settings) patchJob(ctx context.Context, p *patchResults) (_ job, err error) {
	var older, newer []byte
	if p.older, older, err = s.version(ctx, s.older); err != nil {
		return nil, fmt.Errorf("--older: %w", err)
	}
	if p.newer, newer, err = s.version(ctx, s.newer); err != nil {
		return nil, fmt.Errorf("--newer: %w", err)
	}
	base := filepath.Join(s.scratch, "older.tar")
	var codecs []codec.Codec
	for _, compared := range patchPairs {
		for _, c := range []codec.Codec{named(compared.ours), named(compared.theirs)} {
			program := *c.Program
			program.Base = base
			if c.Family != codec.Ours {
				program.Flags += " --long=31" // or else zstd would not look at all of a large base
			}
			codecs = append(codecs, program.Codec(c.Name, c.Family))
		}
	}
	return func(ctx context.Context) (err error) {
		p.Figures, err = measureData(ctx, newer, codecs, 1)
		return err
	}, os.WriteFile(base, older, 0o600)
}

func (r *results) patches() string {
	table := report.Table{Labels: 2}
	table.Add("ours", "against", "our bytes", "theirs", "ours ÷ theirs")
	for _, p := range patchPairs {
		table.Add(named(p.ours).Label, named(p.theirs).Label, humanize.Comma(r.patch.Results[p.ours].Size),
			humanize.Comma(r.patch.Results[p.theirs].Size), p.sizeRatio(r.patch.Figures))
	}
	return captioned(table, "A tar of %s, of %s bytes, with --patch-from a tar of %s. zstd has --long=31 too.",
		r.patch.newer, humanize.Comma(r.patch.Size), r.patch.older)
}
