package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/records"
	"github.com/plzw/plzw/lzw"
)

// CodecTable has a row for each codec. The figures must have the baseline.
func CodecTable(codecs []codec.Codec, f measure.Figures) Table {
	table := Table{Labels: 1}
	table.Add("codec", "size", "ratio", "bits/byte", "vs LZW", "compress", "", "decompress", "")
	for _, c := range codecs {
		result := f.Results[c.Name]
		table.Add(c.Name, byteSize(result.Size),
			fmt.Sprintf("%.2f", float64(f.Size)/float64(result.Size)),
			fmt.Sprintf("%.3f", 8*float64(result.Size)/float64(f.Size)),
			change(result.Size, f.Results[measure.Baseline].Size),
			Speed(result.Compress.Speed(f.Size)), spread(result.Compress),
			Speed(result.Decompress.Speed(f.Size)), spread(result.Decompress))
	}
	return table
}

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
	table := Table{Labels: 1}
	table.Add("code")
	for _, code := range measure.Codes {
		table.Add(CodeLabel(code))
	}
	for _, set := range sets {
		sizes := set.Total.PhaseIn(measure.StandardBits)
		table.Rows[0] = append(table.Rows[0], set.Label())
		table.Rows[1] = append(table.Rows[1], byteSize(sizes[0]))
		for code := 1; code < len(measure.Codes); code++ {
			table.Rows[1+code] = append(table.Rows[1+code], change(sizes[code], sizes[0]))
		}
	}
	return table
}

// phaseInTable has a row for each file and width, and a column for each code.
func phaseInTable(set measure.Set, widths []int) Table {
	table := Table{Labels: 1}
	table.Add("file", "bits", "fixed", "flat", "tree", "tiered", "ideal")
	add := func(label string, f measure.Figures) {
		for _, bits := range widths {
			sizes := f.PhaseIn(bits)
			cells := []string{label, strconv.Itoa(bits), humanize.Comma(sizes[0])}
			for _, other := range sizes[1:] {
				cells = append(cells, fmt.Sprintf("%s (%s)", humanize.Comma(other), change(other, sizes[0])))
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

// transformsSection has a row for each file in which the transforms found something.
func transformsSection(sets []measure.Set) section {
	const title = "What the transforms found, at the default level"
	table := Table{Labels: 2}
	table.Add("file", "found", "without", "with", "change")
	for _, set := range sets {
		for _, file := range set.PerFile {
			with, without := file.Results[measure.WithTransforms].Size, file.Results[measure.WithoutTransforms].Size
			if len(file.Found) > 0 {
				table.Add(file.File, layouts(file.Found), byteSize(without), byteSize(with), change(with, without))
			}
		}
	}
	if len(table.Rows) == 1 {
		return section{title: title, notes: []string{"No binary records or text tables that are smaller by column."}}
	}
	return section{title: title, table: table}
}

// layouts names only the first few, since a tar may hold hundreds.
func layouts(found []string) string {
	const shown = 2
	if len(found) > shown {
		return fmt.Sprintf("%s; %d more", strings.Join(found[:shown], "; "), len(found)-shown)
	}
	return strings.Join(found, "; ")
}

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

// byteSize shows four digits, as the codecs often differ only in the third.
func byteSize(bytes int64) string {
	if bytes < 1000 {
		return fmt.Sprint(bytes, " B")
	}
	return humanize.BytesN(uint64(bytes), 4)
}

func percentLarger(size, base int64) float64 { return 100 * float64(size-base) / float64(base) }
func change(size, base int64) string         { return fmt.Sprintf("%+.1f%%", percentLarger(size, base)) }

// Speed shows a speed in MB/s to about three digits.
func Speed(speed float64) string {
	switch {
	case speed < 1:
		return fmt.Sprintf("%.3f", speed)
	case speed < 100:
		return fmt.Sprintf("%.1f", speed)
	default:
		return fmt.Sprintf("%.0f", speed)
	}
}

// spread shows the spread of the times, or nothing for one run.
func spread(times measure.Times) string {
	if len(times) > 1 {
		return fmt.Sprintf("±%.0f%%", times.Spread())
	}
	return ""
}
