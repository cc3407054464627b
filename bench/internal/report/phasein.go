package report

import (
	"fmt"
	"strconv"

	"github.com/dustin/go-humanize"

	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/lzw"
)

// CodeLabel names a code for a reader who does not know plzw's words.
func CodeLabel(code lzw.Code) string {
	switch code {
	case lzw.CodeFixed:
		return "fixed (standard LZW)"
	case lzw.CodeTree:
		return "tree (Acharya and JáJá)"
	}
	return code.String()
}

// GainTable has a column for each set: its bytes under the fixed code, and the
// change under each phase-in code.
func GainTable(sets []measure.Set) Table {
	header, fixed := []string{"code"}, []string{CodeLabel(measure.Codes[0])}
	for _, set := range sets {
		header = append(header, set.Label())
		fixed = append(fixed, byteSize(set.Total.Standard().Sizes[0]))
	}
	table := Table{Labels: 1, Rows: [][]string{header, fixed}}
	for code := 1; code < len(measure.Codes); code++ {
		row := []string{CodeLabel(measure.Codes[code])}
		for _, set := range sets {
			sizes := set.Total.Standard().Sizes
			row = append(row, change(sizes[code], sizes[0]))
		}
		table.Add(row...)
	}
	return table
}

// phaseInTable has a row for each file and width, and a column for each code.
func phaseInTable(set measure.Set) Table {
	header := []string{"file", "bits"}
	for _, code := range measure.Codes {
		header = append(header, code.String())
	}
	table := Table{Labels: 1}
	table.Add(append(header, "ideal")...)
	add := func(label string, f measure.Figures) {
		for _, row := range f.PhaseIn {
			fixed := row.Sizes[0]
			cells := []string{label, strconv.Itoa(row.Bits), humanize.Comma(fixed)}
			for _, other := range append(row.Sizes[1:], row.Ideal) {
				cells = append(cells, fmt.Sprintf("%s (%s)", humanize.Comma(other), change(other, fixed)))
			}
			table.Add(cells...)
		}
	}
	for _, file := range set.PerFile {
		add(file.File, file)
	}
	if len(set.PerFile) > 1 {
		add("(total)", set.Total)
	}
	return table
}
