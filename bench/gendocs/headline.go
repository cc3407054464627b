package main

import (
	"fmt"
	"slices"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
)

// A selection is some files, by their own names or those of their sets.
type selection struct {
	label string
	names []string
}

func only(name string) selection { return selection{name, []string{name}} }

var (
	prose      = selection{"prose", []string{"book1", "book2", "bible.txt", "world192.txt", "dickens"}}
	sourceCode = selection{"code", []string{"source.tar"}}

	headlineColumns = []selection{only("numbers"), only("tables"), sourceCode, prose}
)

// headlineRows are all commands, each level after the peers that it stands beside.
var headlineRows = []struct{ codec, onTar string }{
	{"compress", "compress"}, {"command-1", "command-1"},
	{"gzip-6", "gzip-6"}, {"zstd-3", "long-zstd-3"}, {"command-2", "long-2"},
	{"zstd-9", "long-zstd-9"}, {"command-6", "long-6"},
	{"zstd-19", "long-zstd-19"}, {"xz", "long-xz"}, {"command-9", "long-9"},
}

// selected adds up the codecs' results of a selection.
func (r *results) selected(s selection) measure.Figures {
	var files []measure.Figures
	for _, set := range r.sets {
		for _, file := range set.PerFile {
			if slices.Contains(s.names, set.Name) || slices.Contains(s.names, file.File) {
				files = append(files, measure.Figures{Size: file.Size, Results: file.Results})
			}
		}
	}
	return measure.Sum(files)
}

// headline has no mean, which would hide how much the gain differs with the kind of data.
func (r *results) headline() string {
	header := []string{"command"}
	for _, column := range headlineColumns {
		header = append(header, column.label)
	}
	table := report.Table{Labels: 1}
	table.Add(append(header, "tar", "comp.", "decomp.")...)
	for _, row := range headlineRows {
		c := named(row.codec)
		cells := []string{c.Label}
		if c.Level() == codec.DefaultLevel {
			cells[0] += " (default)"
		}
		for _, column := range headlineColumns {
			cells = append(cells, percent(r.selected(column), row.codec))
		}
		timed := r.toolchain.Results[row.codec]
		table.Add(append(cells, percent(r.tar.Total, row.onTar),
			report.Speed(timed.Compress, r.toolchain.Size), report.Speed(timed.Decompress, r.toolchain.Size))...)
	}
	return captioned(table, "Sizes in percent of the original. The tar is a whole Go installation, and there "+
		"plzw has --long from level 2, zstd has --long=27, and xz has -9. "+
		"The last two columns are MB/s on Go's sources, program and API lists, on one thread of %s.", r.host.CPU)
}

func percent(f measure.Figures, codec string) string {
	return fmt.Sprintf("%.1f", 100*fraction(f, codec))
}
