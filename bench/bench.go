// Package bench compares plzw with standard LZW and other compressors, by size
// and speed, and measures what each phase-in code gains. It is the library
// behind plzw-bench; docs/benchmarks.md describes the method.
package bench

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/plzw/plzw/bench/internal/chart"
	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/records"
	"github.com/plzw/plzw/bench/internal/replace"
	"github.com/plzw/plzw/bench/internal/report"
	"github.com/plzw/plzw/corpus"
)

// DefaultRuns is how often each codec is timed on each file, unless told otherwise.
const DefaultRuns = 3

// ErrUnknownCodec reports a word in [Config.Codecs] that picks no codec.
var ErrUnknownCodec = codec.ErrUnknown

// Codec describes a compressor at one setting.
type Codec struct{ Name, About string }

// Codecs lists what can be measured.
func Codecs() []Codec {
	var list []Codec
	for _, c := range codec.All() {
		list = append(list, Codec{c.Name, c.About})
	}
	return list
}

// Config says how to measure. The zero value is ready to use.
type Config struct {
	// Codecs picks codecs by name, by the start of their names up to a hyphen,
	// or as "programs", "all" or "default", which is all but the programs.
	// The settings for far repeats are in none of those: "long" picks them.
	Codecs []string
	// Runs is how often each codec is timed on each file. Zero means DefaultRuns.
	Runs int
	// Progress, if not nil, is told how much of the work is done.
	Progress func(done, total int64)
}

// Run measures files, folders and corpora given by name (see package corpus).
// The names "toolchain" and "goroot" are sets made from the Go installation, and
// with no inputs it takes a few smaller files from there.
func (c Config) Run(ctx context.Context, inputs ...string) (*Report, error) {
	if c.Runs < 0 {
		return nil, fmt.Errorf("cannot time %d runs", c.Runs)
	}
	codecs, absent, err := codec.Select(c.Codecs)
	if err != nil {
		return nil, err
	}
	sets, err := input.Resolve(inputs, corpus.All())
	if err != nil {
		return nil, err
	}
	measured, err := measure.Plan{
		Sets: sets, Codecs: codecs, Runs: cmp.Or(c.Runs, DefaultRuns),
		Widths: []int{12, measure.StandardBits, 20}, Explain: true, Progress: c.Progress,
	}.Run(ctx)
	if err != nil {
		return nil, err
	}
	measured.Absent = absent
	return &Report{measured}, nil
}

// Report holds the measurements of [Config.Run].
type Report struct{ measured *measure.Report }

// WriteText writes tables for a terminal.
func (r *Report) WriteText(w io.Writer) error { return report.Text(w, r.measured) }

// WriteMarkdown writes the tables of WriteText in Markdown.
func (r *Report) WriteMarkdown(w io.Writer) error { return report.Markdown(w, r.measured) }

// WriteJSON writes one object, whose fields docs/benchmarks.md lists.
func (r *Report) WriteJSON(w io.Writer) error { return report.JSON(w, r.measured) }

// WriteCSV writes the results and phase-in rows of WriteJSON as one table.
func (r *Report) WriteCSV(w io.Writer) error { return report.CSV(w, r.measured) }

// WritePlots writes SVG files into dir, which it creates if need be.
func (r *Report) WritePlots(dir string) error {
	plots, err := chart.All(r.measured)
	if err != nil {
		return err
	}
	return replace.Files(dir, plots)
}

// RunRecords measures preset dictionaries, beside zstd's if its program is installed. A set is
// "log-lines", "plugins" or "projects", which are cut from the corpora, or a folder that has a file for
// each record in its folders train and test. No sets mean those three. Of the Config, only Runs counts.
func (c Config) RunRecords(ctx context.Context, sets ...string) (*RecordsReport, error) {
	if c.Runs < 0 {
		return nil, fmt.Errorf("cannot time %d runs", c.Runs)
	}
	resolved, err := records.Resolve(sets)
	if err != nil {
		return nil, err
	}
	rows, err := records.Run(ctx, resolved, cmp.Or(c.Runs, DefaultRuns))
	if err != nil {
		return nil, err
	}
	return &RecordsReport{rows}, nil
}

// RecordsReport holds the measurements of [Config.RunRecords].
type RecordsReport struct{ rows []records.Row }

// WriteText writes a table for a terminal.
func (r *RecordsReport) WriteText(w io.Writer) error {
	_, err := io.WriteString(w, report.Records(r.rows).Text())
	return err
}

// WriteMarkdown writes the table of WriteText in Markdown.
func (r *RecordsReport) WriteMarkdown(w io.Writer) error {
	_, err := io.WriteString(w, report.Records(r.rows).Markdown())
	return err
}

// WriteJSON writes one object, whose fields docs/benchmarks.md lists.
func (r *RecordsReport) WriteJSON(w io.Writer) error { return report.RecordsJSON(w, r.rows) }

// WriteCSV writes the rows of WriteJSON.
func (r *RecordsReport) WriteCSV(w io.Writer) error { return report.RecordsCSV(w, r.rows) }
