package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/plzw/plzw/bench/internal/replace"
)

// A block is the generated part of a page between <!-- name --> and <!-- /name -->.
type block struct {
	name     string
	generate func(*results) string
}

var (
	docsBlocks = []block{
		{"machine", (*results).machine},
		{"totals", (*results).totals},
		{"speed-plots", (*results).speedPlots},
		{"ratios", (*results).ratios},
		{"phase-in", (*results).phaseIn},
	}
	readmeBlocks = []block{{"headline", (*results).headline}}
)

var errNoMarkers = errors.New("no pair of markers")

func rewrite(path string, blocks []block, r *results) error {
	page, err := filled(path, blocks, r)
	if err != nil {
		return err
	}
	return replace.File(path, []byte(page))
}

// filled returns a page with its blocks generated afresh. With no results it
// only checks the markers.
func filled(path string, blocks []block, r *results) (string, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	page := string(data)
	for _, b := range blocks {
		start, end := "<!-- "+b.name+" -->", "<!-- /"+b.name+" -->"
		before, rest, _ := strings.Cut(page, start)
		_, after, found := strings.Cut(rest, end)
		if !found {
			return "", fmt.Errorf("%s: %w %s and %s", path, errNoMarkers, start, end)
		}
		if r != nil {
			page = before + start + "\n\n" + b.generate(r) + "\n" + end + after
		}
	}
	return page, nil
}
