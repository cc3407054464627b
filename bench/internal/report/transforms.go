package report

import (
	"fmt"
	"strings"

	"github.com/plzw/plzw/bench/internal/measure"
)

// TransformsTable has a row for each file in which the transforms found something.
func TransformsTable(sets []measure.Set) Table {
	table := Table{Labels: 2}
	table.Add("file", "found", "without", "with", "change")
	for _, set := range sets {
		for _, file := range set.PerFile {
			if t := file.Transforms; len(t.Found) > 0 {
				table.Add(file.File, layouts(t.Found), byteSize(t.Without), byteSize(t.With), change(t.With, t.Without))
			}
		}
	}
	return table
}

// layouts names only the first few, since a tar may hold hundreds.
func layouts(found []string) string {
	const shown = 2
	if len(found) > shown {
		return fmt.Sprintf("%s; %d more", strings.Join(found[:shown], "; "), len(found)-shown)
	}
	return strings.Join(found, "; ")
}

func transformsSection(sets []measure.Set) section {
	s := section{title: "What the transforms found, at the default level", table: TransformsTable(sets)}
	if len(s.table.Rows) == 1 {
		s.notes, s.table = []string{"No binary records or text tables that are smaller by column."}, Table{}
	}
	return s
}

// transformsRow is a file in the JSON report.
type transformsRow struct {
	Corpus  string   `json:"corpus"`
	File    string   `json:"file"`
	Found   []string `json:"found,omitempty"`
	With    int64    `json:"output_bytes"`
	Without int64    `json:"no_transform_bytes"`
}
