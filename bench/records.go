package bench

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/plzw/plzw/bench/internal/records"
	"github.com/plzw/plzw/bench/internal/report"
)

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
