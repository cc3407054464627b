package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/plzw/plzw/bench/internal/report"
)

// A block generates the part of a page between <!-- name --> and <!-- /name -->.
type block func(*results) string

// blocks are known by their names. Any page may hold any of them.
var blocks = map[string]block{
	"headline":     (*results).headline,
	"gain":         (*results).gain,
	"machine":      (*results).machine,
	"sets":         (*results).credits,
	"peers":        (*results).peers,
	"sizes":        (*results).sizes,
	"wins":         (*results).wins,
	"wins-by-size": (*results).winsBySize,
	"ratios":       (*results).ratios,
	"speeds":       (*results).speeds,
	"start-up":     (*results).startUpTimes,
	"records":      func(r *results) string { return report.Records(r.records).Markdown() },
	"transforms":   (*results).transforms,
	"specialists":  (*results).specialists,
	"long":         (*results).long,
	"patches":      (*results).patches,
	"parity":       func(r *results) string { return r.parity },
}

// marker matches a comment of one word on a line of its own.
var marker = regexp.MustCompile(`(?m)^<!-- (/?[\w-]+) -->$`)

// filledPages returns those of README.md and the pages in docs that hold
// blocks, by their paths in root, with each block's text from generate.
func filledPages(root string, generate func(block) string) (map[string][]byte, error) {
	names, err := fs.Glob(os.DirFS(root), "docs/*.md")
	if err != nil {
		return nil, err
	}
	pages := map[string][]byte{}
	for _, name := range append(names, "README.md") {
		path := filepath.Join(root, name)
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		if !marker.Match(data) {
			continue
		}
		page, err := fill(string(data), generate)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		pages[name] = []byte(page)
	}
	return pages, nil
}

func fill(page string, generate func(block) string) (string, error) {
	var out strings.Builder
	for {
		opening := marker.FindStringSubmatchIndex(page)
		if opening == nil {
			return out.String() + page, nil
		}
		name, before := page[opening[2]:opening[3]], page[:opening[1]]
		rest := page[opening[1]:]
		if blocks[name] == nil {
			return "", fmt.Errorf("<!-- %s --> starts no known block", name)
		}
		closing := "<!-- /" + name + " -->"
		if marker.FindString(rest) != closing {
			return "", fmt.Errorf("<!-- %s --> is not followed by %s", name, closing)
		}
		out.WriteString(before + "\n\n" + generate(blocks[name]) + "\n" + closing)
		page = rest[marker.FindStringIndex(rest)[1]:]
	}
}
