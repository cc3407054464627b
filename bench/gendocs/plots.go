package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/plzw/plzw/bench/internal/chart"
	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/measure"
)

const plotsDir = "docs/plots/"

// plots returns every plot by its path. Sizes and speeds are those of the headline.
func (r *results) plots() (map[string][]byte, error) {
	timed := measure.Total(whole(r.timed))
	var commands, libraries []chart.Point
	for _, c := range r.codecs {
		point := chart.NewPoint(c, measure.Mean(r.sets, fraction(c.Name)), timed)
		if c.Program == nil {
			libraries = append(libraries, point)
		} else if c.Family == codec.Ours || slices.Contains(headlineCodecs, c.Name) {
			commands = append(commands, point)
		}
	}
	note := fmt.Sprintf("Size: geometric mean of %s. Speed: %s.", series(r.sets), series(whole(r.timed)))
	plots := map[string][]byte{}
	var errs [4]error
	plots[plotsDir+"commands.svg"], errs[0] = chart.BothDirections(
		"Commands: size against speed, on one thread", note, commands)
	plots[plotsDir+"libraries.svg"], errs[1] = chart.BothDirections(
		"Go libraries: size against speed in memory, on one thread", note, libraries)
	plots[plotsDir+"phase-in-gain.svg"], errs[2] = chart.Gain(whole(r.sets))
	plots[plotsDir+"flat-code-length.svg"], errs[3] = chart.FlatLength()
	return plots, cmp.Or(errs[:]...)
}
