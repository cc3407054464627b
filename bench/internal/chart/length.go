package chart

import (
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/plzw/plzw/phasein"
)

// The alphabet grows as in a 12-bit dictionary.
const firstAlphabet, lastAlphabet = 256, 4096

// FlatLength plots the flat code's mean length between lg N and ceil(lg N),
// and below that its excess over lg N on a larger scale.
func FlatLength() ([]byte, error) {
	var ideal, fixed, flat, excess plotter.XYs
	for n := uint32(firstAlphabet); n <= lastAlphabet; n++ {
		// To keep the file small, plot a sample of N, and both sides of each power of two.
		if (n-1)%(n/128) != 0 && n&(n-1) != 0 && (n-1)&(n-2) != 0 {
			continue
		}
		x, lg := float64(n), math.Log2(float64(n))
		mean := phasein.FlatCode.MeanLen(n)
		ideal = append(ideal, plotter.XY{X: x, Y: lg})
		fixed = append(fixed, plotter.XY{X: x, Y: phasein.FixedCode.MeanLen(n)})
		flat = append(flat, plotter.XY{X: x, Y: mean})
		excess = append(excess, plotter.XY{X: x, Y: mean - lg})
	}
	line := func(points plotter.XYs, c color.Color) *plotter.Line {
		return &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: c, Width: 1.3}}
	}
	fixedLine, flatLine := line(fixed, vermilion), line(flat, blue)
	idealLine := line(ideal, grey)
	idealLine.Width, idealLine.Dashes = 0.8, []vg.Length{3, 2}

	lengths, excesses := newPlot("bits for one index"), newPlot("flat − lg N, bits")
	lengths.Add(newGrid(), fixedLine, flatLine, idealLine)
	excesses.Add(newGrid(), line(excess, blue))
	excesses.Y.Max = 0.1
	var ticks plot.ConstantTicks
	for n := firstAlphabet; n <= lastAlphabet; n *= 2 {
		ticks = append(ticks, plot.Tick{Value: float64(n), Label: strconv.Itoa(n)})
	}
	for _, p := range []*plot.Plot{lengths, excesses} {
		p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, ticks
	}
	lengths.Y.Tick.Marker = plot.TickerFunc(roundTicks)
	excesses.Y.Tick.Marker = plot.ConstantTicks{{Value: 0, Label: "0"}, {Value: 0.05, Label: "0.05"},
		{Value: 0.1, Label: "0.10"}}

	page := newPage("The flat code's mean length as the alphabet grows", 440)
	page.legend(key{"fixed: ceil(lg N)", fixedLine}, key{"flat, all values equally likely", flatLine},
		key{"ideal: lg N", idealLine})
	lengths.Draw(page.take(230))
	page.take(10)
	return page.finish(panel{excesses, "N, the size of the alphabet"})
}
