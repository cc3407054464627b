package main

import (
	"fmt"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
	"github.com/plzw/plzw/lzw"
)

// score counts the files on which our output is smaller, and those on which it is larger.
func (p pair) score(files []measure.Figures) (won, lost int) {
	for _, file := range files {
		switch ours, theirs := file.Results[p.ours].Size, file.Results[p.theirs].Size; {
		case ours < theirs:
			won++
		case ours > theirs:
			lost++
		}
	}
	return won, lost
}

// wins scores every level against every peer, on the files of all sets.
func (r *results) wins() string {
	var files []measure.Figures
	for _, set := range r.sets {
		files = append(files, set.PerFile...)
	}
	header := []string{"against"}
	for level := lzw.BestSpeed; level <= lzw.BestCompression; level++ {
		header = append(header, fmt.Sprint("-", level))
	}
	table := report.Table{Labels: 1, Rows: [][]string{header}}
	for _, peer := range r.codecs {
		if peer.Family == codec.Ours {
			continue
		}
		row := []string{peer.Label}
		for _, level := range header[1:] {
			won, lost := pair{"command" + level, peer.Name}.score(files)
			row = append(row, fmt.Sprintf("%d:%d", won, lost))
		}
		table.Add(row...)
	}
	return captioned(table, "Files won:lost by each level, of the %d in %s. A tie is neither.",
		len(files), series(r.sets))
}

// winsBySize shows the share of source files that we win, by their size.
func (r *results) winsBySize() string {
	header := []string{"files", "ours", "against"}
	for class := range classes {
		header = append(header, fmt.Sprintf("%d–%d", classBounds[class], classBounds[class+1]))
	}
	table := report.Table{Labels: 3}
	table.Add(header...)
	for _, source := range r.sources {
		counts := []string{source.name, "(files measured)", ""}
		for _, files := range source.byClass {
			counts = append(counts, fmt.Sprint(len(files)))
		}
		table.Add(counts...)
		for _, p := range sourcePairs {
			row := []string{"", named(p.ours).Label, named(p.theirs).Label}
			for _, files := range source.byClass {
				cell := ""
				if len(files) > 0 {
					won, _ := p.score(files)
					cell = fmt.Sprintf("%d%%", 100*won/len(files))
				}
				row = append(row, cell)
			}
			table.Add(row...)
		}
	}
	return captioned(table, "The share of files on which ours is smaller, by their size in KiB.")
}
