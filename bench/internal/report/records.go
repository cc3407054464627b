package report

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/plzw/plzw/bench/internal/records"
)

// recordsPeer is the codec that the sizes of records are compared with.
const recordsPeer = "zstd-9"

// Records returns the table of preset dictionaries.
func Records(rows []records.Row) Table {
	t := Table{Labels: 2}
	t.Add("set", "codec", "mean bytes", "÷ "+recordsPeer, "compress, records/s", "decompress, records/s", "train, s")
	speed := func(perSecond float64) string {
		if perSecond == 0 {
			return ""
		}
		return fmt.Sprintf("%.0f", perSecond)
	}
	for i, row := range rows {
		if i == 0 || row.Set != rows[i-1].Set {
			t.Add(row.Set, "original", fmt.Sprintf("%.1f", row.InputBytes), "", "", "", "")
		}
		ratio := ""
		peer := slices.IndexFunc(rows, func(r records.Row) bool { return r.Set == row.Set && r.Codec == recordsPeer })
		if peer >= 0 {
			ratio = fmt.Sprintf("%.2f", row.OutputBytes/rows[peer].OutputBytes)
		}
		t.Add("", row.Codec, fmt.Sprintf("%.1f", row.OutputBytes), ratio, speed(row.Compress), speed(row.Decompress),
			fmt.Sprintf("%.2f", row.TrainSeconds))
	}
	return t
}

// RecordsJSON writes an object whose list "records" has the rows.
func RecordsJSON(w io.Writer, rows []records.Row) error {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Set = validUTF8(rows[i].Set)
	}
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(map[string][]records.Row{"records": rows})
}

// RecordsCSV writes the rows of RecordsJSON.
func RecordsCSV(w io.Writer, rows []records.Row) error {
	lines := [][]string{{
		"set", "codec", "mean_input_bytes", "mean_output_bytes", "dictionary_bytes", "train_seconds",
		"compress_records_s", "decompress_records_s",
	}}
	for _, row := range rows {
		line := []string{textCell(row.Set), row.Codec}
		for _, number := range []float64{
			row.InputBytes, row.OutputBytes, float64(row.DictionarySize), row.TrainSeconds,
			row.Compress, row.Decompress,
		} {
			cell := fmt.Sprintf("%.7g", number)
			if number == 0 {
				cell = ""
			}
			line = append(line, cell)
		}
		lines = append(lines, line)
	}
	return csv.NewWriter(w).WriteAll(lines)
}
