package main

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/plzw/plzw/bench/internal/chart"
	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/records"
	"github.com/plzw/plzw/bench/internal/report"
)

// otherBlocks are those that are no comparison. Each does its own measuring.
var otherBlocks = map[string]func(*lab, context.Context) (string, error){
	"machine": (*lab).machine, "sets": (*lab).credits, "gain": (*lab).gain, "libraries": (*lab).libraries,
	"records": (*lab).records,
}

func (l *lab) block(ctx context.Context, name string) (string, error) {
	if write, ok := otherBlocks[name]; ok {
		return write(l, ctx)
	}
	return l.table(comparisons[name])
}

func (l *lab) machine(ctx context.Context) (string, error) {
	machine := measure.Describe(ctx, nil)
	for _, name := range programs {
		machine.Versions[name] = codec.Program{Name: name}.Version(ctx)
	}
	return wrapped(report.MachineNotes(machine)), nil
}

func (l *lab) credits(context.Context) (string, error) {
	var notes []string
	for _, set := range l.sets[:len(namedSets)] {
		notes = append(notes, fmt.Sprintf("%s: %s.", set.Name, strings.Join(report.SetNotes(set), ". ")))
	}
	return wrapped(notes), nil
}

// wrapped returns a Markdown list whose lines are no longer than those of the prose.
func wrapped(notes []string) string {
	return regexp.MustCompile(`(?m)(.{100,117}) (.)`).ReplaceAllString(report.Bullets(notes), "$1\n  $2")
}

func (l *lab) setsNamed(names ...string) []input.Set {
	return slices.DeleteFunc(slices.Clone(l.sets), func(s input.Set) bool { return !slices.Contains(names, s.Name) })
}

// gain takes sets that anyone can have whole. It also draws the plot that teaches the flat code.
func (l *lab) gain(ctx context.Context) (string, error) {
	sets := l.setsNamed("calgary", "canterbury", "logs", "json", "toolchain")
	measured, err := measure.Plan{Sets: sets, Runs: 1, Widths: []int{measure.StandardBits}}.Run(ctx)
	if err != nil {
		return "", err
	}
	l.plots["flat-code-length.svg"], err = chart.FlatLength()
	return report.GainTable(measured.Sets).Markdown(), err
}

func (l *lab) libraries(ctx context.Context) (string, error) {
	codecs, _, selectErr := codec.Select(strings.Fields("plzw-1 plzw-2 plzw-6 lzw-kp lzw-unixz gzip-kp-6 zstd-kp-3 s2"))
	measured, err := measure.Plan{Sets: l.setsNamed("silesia", "toolchain"), Codecs: codecs, Runs: l.runs}.Run(ctx)
	if err := cmp.Or(selectErr, err); err != nil {
		return "", err
	}
	return report.CodecTable(codecs, measured.Total).Markdown(), nil
}

func (l *lab) records(ctx context.Context) (string, error) {
	sets, err := records.Resolve(nil)
	if err != nil {
		return "", err
	}
	rows, err := records.Run(ctx, sets, l.runs)
	return report.Records(rows).Markdown(), err
}
