package report

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/internal/printable"
)

// document is the JSON report. Scripts rely on its field names.
type document struct {
	Machine       measure.Machine `json:"machine"`
	Runs          int             `json:"runs"`
	NotInstalled  []string        `json:"not_installed,omitempty"`
	Corpora       []corpusRow     `json:"corpora"`
	Results       []resultRow     `json:"results"`
	Totals        []resultRow     `json:"totals"`
	PhaseIn       []sizeRow       `json:"phase_in"`
	PhaseInTotals []sizeRow       `json:"phase_in_totals"`
	Transforms    []transformsRow `json:"transforms"`
}

type corpusRow struct {
	Name    string   `json:"name"`
	About   string   `json:"about,omitempty"`
	Partial bool     `json:"partial"`
	Missing []string `json:"missing,omitempty"`
	Skipped []string `json:"skipped,omitempty"`
}

type sizeRow struct {
	Corpus      string  `json:"corpus"`
	Partial     bool    `json:"partial"`
	File        string  `json:"file,omitempty"`
	Codec       string  `json:"codec"`
	InputBytes  int64   `json:"input_bytes"`
	OutputBytes int64   `json:"output_bytes"`
	Ratio       float64 `json:"ratio"`
	BitsPerByte float64 `json:"bits_per_byte"`
	Change      float64 `json:"change_percent"`
}

type resultRow struct {
	sizeRow
	CompressSpeed    float64  `json:"compress_mb_s"`
	DecompressSpeed  float64  `json:"decompress_mb_s"`
	CompressSpread   *float64 `json:"compress_spread_percent,omitempty"`
	DecompressSpread *float64 `json:"decompress_spread_percent,omitempty"`
}

func newDocument(r *measure.Report) document {
	d := document{Machine: r.Machine, Runs: r.Runs, NotInstalled: r.Absent}
	for _, set := range r.Sets {
		d.Corpora = append(d.Corpora, corpusRow{validUTF8(set.Name), set.About, set.Partial(), set.Missing,
			set.Skipped})
		for _, file := range set.PerFile {
			d.Results = append(d.Results, resultRows(r, set, file)...)
			d.PhaseIn = append(d.PhaseIn, phaseInRows(set, file)...)
			d.Transforms = append(d.Transforms, transformsRow{validUTF8(set.Name), validUTF8(file.File),
				file.Transforms.Found, file.Transforms.With, file.Transforms.Without})
		}
		d.Totals = append(d.Totals, resultRows(r, set, set.Total)...)
		d.PhaseInTotals = append(d.PhaseInTotals, phaseInRows(set, set.Total)...)
	}
	return d
}

func resultRows(r *measure.Report, set measure.Set, f measure.Figures) (rows []resultRow) {
	spread := func(times measure.Times) *float64 {
		if percent, ok := times.Spread(); ok {
			return &percent
		}
		return nil
	}
	for _, c := range r.Codecs {
		result := f.Results[c.Name]
		rows = append(rows, resultRow{
			newSizeRow(set, f, c.Name, result.Size, f.Baseline),
			result.Compress.Speed(f.Size), result.Decompress.Speed(f.Size),
			spread(result.Compress), spread(result.Decompress),
		})
	}
	return rows
}

func phaseInRows(set measure.Set, f measure.Figures) (rows []sizeRow) {
	for _, row := range f.PhaseIn {
		prefix, fixed := fmt.Sprintf("classic-%d-", row.Bits), row.Sizes[0]
		for i, code := range measure.Codes {
			rows = append(rows, newSizeRow(set, f, prefix+code.String(), row.Sizes[i], fixed))
		}
		rows = append(rows, newSizeRow(set, f, prefix+"ideal", row.Ideal, fixed))
	}
	return rows
}

func newSizeRow(set measure.Set, f measure.Figures, codec string, size, base int64) sizeRow {
	ratio := float64(f.Size) / float64(size)
	return sizeRow{validUTF8(set.Name), set.Partial(), validUTF8(f.File), codec, f.Size, size, ratio, 8 / ratio,
		measure.Change(size, base)}
}

// validUTF8 escapes a name that JSON cannot hold, so that it stays distinct.
func validUTF8(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	return printable.String(name)
}

// JSON writes the report as one object.
func JSON(w io.Writer, r *measure.Report) error {
	data, err := json.MarshalIndent(newDocument(r), "", "  ")
	if err != nil {
		return err
	}
	// encoding/json leaves some characters that steer a terminal as they are.
	var out strings.Builder
	for _, char := range string(data) {
		if char > '~' && char <= 0xffff && !strconv.IsPrint(char) {
			fmt.Fprintf(&out, `\u%04x`, char)
		} else {
			out.WriteRune(char)
		}
	}
	_, err = fmt.Fprintln(w, out.String())
	return err
}

// CSV writes the JSON's lists of results and phase-in sizes as one table, whose last
// column names the list.
func CSV(w io.Writer, r *measure.Report) error {
	records := [][]string{{
		"corpus", "partial", "file", "codec", "input_bytes", "output_bytes", "ratio", "bits_per_byte", "change_percent",
		"compress_mb_s", "decompress_mb_s", "compress_spread_percent", "decompress_spread_percent", "table",
	}}
	addResults := func(table string, rows []resultRow) {
		for _, row := range rows {
			records = append(records, append(row.cells(), number(&row.CompressSpeed), number(&row.DecompressSpeed),
				number(row.CompressSpread), number(row.DecompressSpread), table))
		}
	}
	addSizes := func(table string, rows []sizeRow) {
		for _, row := range rows {
			records = append(records, append(row.cells(), "", "", "", "", table))
		}
	}
	d := newDocument(r)
	addResults("results", d.Results)
	addResults("totals", d.Totals)
	addSizes("phase_in", d.PhaseIn)
	addSizes("phase_in_totals", d.PhaseInTotals)
	return csv.NewWriter(w).WriteAll(records)
}

func (row sizeRow) cells() []string {
	return []string{
		textCell(row.Corpus), strconv.FormatBool(row.Partial), textCell(row.File), row.Codec,
		strconv.FormatInt(row.InputBytes, 10), strconv.FormatInt(row.OutputBytes, 10),
		number(&row.Ratio), number(&row.BitsPerByte), number(&row.Change),
	}
}

func number(value *float64) string {
	if value == nil {
		return ""
	}
	return strconv.FormatFloat(*value, 'f', 4, 64)
}

// formulaStart matches the start of what a spreadsheet would run: at the start
// of a cell, or after a semicolon, where many locales split cells.
var formulaStart = regexp.MustCompile(`(^|;)([\pZ"]*[=+\-@＝＋－＠])`)

// textCell marks with an apostrophe what could pass for a formula.
func textCell(name string) string {
	return formulaStart.ReplaceAllString(printable.String(name), "$1'$2")
}
