package report

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/records"
	"github.com/plzw/plzw/internal/printable"
)

// document is the JSON report. Scripts rely on its field names.
type document struct {
	Machine       measure.Machine `json:"machine"`
	Runs          int             `json:"runs"`
	NotInstalled  []string        `json:"not_installed,omitempty"`
	Corpora       []corpusRow     `json:"corpora"`
	Results       []row           `json:"results"`
	Totals        []row           `json:"totals"`
	PhaseIn       []row           `json:"phase_in"`
	PhaseInTotals []row           `json:"phase_in_totals"`
	Transforms    []transformsRow `json:"transforms"`
}

type transformsRow struct {
	Corpus  string   `json:"corpus"`
	File    string   `json:"file"`
	Found   []string `json:"found,omitempty"`
	With    int64    `json:"output_bytes"`
	Without int64    `json:"no_transform_bytes"`
}

type corpusRow struct {
	Name    string   `json:"name"`
	About   string   `json:"about,omitempty"`
	Partial bool     `json:"partial"`
	Missing []string `json:"missing,omitempty"`
	Skipped []string `json:"skipped,omitempty"`
}

// A row is how a codec did on a file or a set. The phase-in lists have no speeds.
type row struct {
	Corpus           string   `json:"corpus"`
	Partial          bool     `json:"partial"`
	File             string   `json:"file,omitempty"`
	Codec            string   `json:"codec"`
	InputBytes       int64    `json:"input_bytes"`
	OutputBytes      int64    `json:"output_bytes"`
	Ratio            float64  `json:"ratio"`
	BitsPerByte      float64  `json:"bits_per_byte"`
	Change           float64  `json:"change_percent"`
	CompressSpeed    *float64 `json:"compress_mb_s,omitempty"`
	DecompressSpeed  *float64 `json:"decompress_mb_s,omitempty"`
	CompressSpread   *float64 `json:"compress_spread_percent,omitempty"`
	DecompressSpread *float64 `json:"decompress_spread_percent,omitempty"`
}

func newDocument(r *measure.Report) document {
	d := document{Machine: r.Machine, Runs: r.Runs, NotInstalled: r.Absent}
	for _, set := range r.Sets {
		add := func(f measure.Figures, results, phaseIn *[]row) {
			for _, c := range r.Codecs {
				*results = append(*results, newRow(set, f, c.Name, measure.Baseline).withSpeeds(f.Results[c.Name]))
			}
			for _, bits := range r.Widths {
				names := measure.ClassicNames(bits)
				for _, name := range names {
					*phaseIn = append(*phaseIn, newRow(set, f, name, names[0]))
				}
			}
		}
		name := validUTF8(set.Name)
		d.Corpora = append(d.Corpora, corpusRow{name, set.About, set.Partial(), set.Missing, set.Skipped})
		for _, file := range set.PerFile {
			add(file, &d.Results, &d.PhaseIn)
			d.Transforms = append(d.Transforms, transformsRow{name, validUTF8(file.File), file.Found,
				file.Results[measure.WithTransforms].Size, file.Results[measure.WithoutTransforms].Size})
		}
		add(set.Total, &d.Totals, &d.PhaseInTotals)
	}
	return d
}

func newRow(set measure.Set, f measure.Figures, codec, base string) row {
	size := f.Results[codec].Size
	ratio := float64(f.Size) / float64(size)
	return row{
		Corpus: validUTF8(set.Name), Partial: set.Partial(), File: validUTF8(f.File), Codec: codec, InputBytes: f.Size,
		OutputBytes: size, Ratio: ratio, BitsPerByte: 8 / ratio, Change: percentLarger(size, f.Results[base].Size),
	}
}

func (r row) withSpeeds(result measure.Result) row {
	r.CompressSpeed = new(result.Compress.Speed(r.InputBytes))
	r.DecompressSpeed = new(result.Decompress.Speed(r.InputBytes))
	if len(result.Compress) > 1 {
		r.CompressSpread, r.DecompressSpread = new(result.Compress.Spread()), new(result.Decompress.Spread())
	}
	return r
}

// validUTF8 escapes a name that JSON cannot hold, so that it stays distinct.
func validUTF8(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	return printable.String(name)
}

// JSON writes the report as one object.
func JSON(w io.Writer, r *measure.Report) error { return writeJSON(w, newDocument(r)) }

func writeJSON[Document document | map[string][]records.Row](w io.Writer, d Document) error {
	data, err := json.MarshalIndent(d, "", "  ")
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

// CSV writes the JSON's lists of results and phase-in sizes as one table, whose last column names the list.
func CSV(w io.Writer, r *measure.Report) error {
	d := newDocument(r)
	lines := [][]string{append(csvHeader[row](), "table")}
	add := func(table string, rows []row) {
		for _, row := range rows {
			lines = append(lines, append(csvCells(row, "%.4f"), table))
		}
	}
	add("results", d.Results)
	add("totals", d.Totals)
	add("phase_in", d.PhaseIn)
	add("phase_in_totals", d.PhaseInTotals)
	return csv.NewWriter(w).WriteAll(lines)
}

// RecordsJSON writes an object whose list "records" has the rows.
func RecordsJSON(w io.Writer, rows []records.Row) error {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Set = validUTF8(rows[i].Set)
	}
	return writeJSON(w, map[string][]records.Row{"records": rows})
}

// RecordsCSV writes the rows of RecordsJSON.
func RecordsCSV(w io.Writer, rows []records.Row) error {
	lines := [][]string{csvHeader[records.Row]()}
	for _, row := range rows {
		lines = append(lines, csvCells(row, "%.7g"))
	}
	return csv.NewWriter(w).WriteAll(lines)
}

// csvHeader returns the names that a row's fields have in JSON.
func csvHeader[Row row | records.Row]() (names []string) {
	for field := range reflect.TypeFor[Row]().Fields() {
		names = append(names, strings.TrimSuffix(field.Tag.Get("json"), ",omitempty"))
	}
	return names
}

// csvCells returns a row's fields. Those that JSON omits are empty.
func csvCells[Row row | records.Row](r Row, floatFormat string) (cells []string) {
	for field, value := range reflect.ValueOf(r).Fields() {
		switch {
		case value.IsZero() && strings.HasSuffix(field.Tag.Get("json"), ",omitempty"):
			cells = append(cells, "")
		case reflect.Indirect(value).CanFloat():
			cells = append(cells, fmt.Sprintf(floatFormat, reflect.Indirect(value).Float()))
		default:
			cells = append(cells, textCell(fmt.Sprint(value)))
		}
	}
	return cells
}

// formulaStart matches the start of what a spreadsheet would run: at the start
// of a cell, or after a semicolon, where many locales split cells.
var formulaStart = regexp.MustCompile(`(^|;)([\pZ"]*[=+\-@＝＋－＠])`)

// textCell marks with an apostrophe what could pass for a formula.
func textCell(name string) string {
	return formulaStart.ReplaceAllString(printable.String(name), "$1'$2")
}
