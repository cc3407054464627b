package chart

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
)

// Gain plots a bar for each phase-in code: what it saves against the fixed code.
func Gain(sets []measure.Set) ([]byte, error) {
	var names []string
	var saved plotter.Values
	var values plotter.XYLabels
	for code := len(measure.Codes) - 1; code > 0; code-- { // the axis runs upwards
		ratio := measure.Mean(sets, func(total measure.Figures) float64 {
			sizes := total.Standard().Sizes
			return float64(sizes[code]) / float64(sizes[0])
		})
		percent := 100 * (1 - ratio)
		values.XYs = append(values.XYs, plotter.XY{X: max(percent, 0), Y: float64(len(saved))})
		values.Labels = append(values.Labels, fmt.Sprintf("%.1f%%", percent))
		saved = append(saved, percent)
		// The spaces are room for a wider font to run into.
		names = append(names, report.CodeLabel(measure.Codes[code])+"    ")
	}
	bars, err := plotter.NewBarChart(saved, 26)
	if err != nil {
		return nil, err
	}
	bars.Horizontal, bars.Color = true, blue
	bars.LineStyle.Width = 0
	style := textStyle(textSize+3, color.Black)
	labels := &plotter.Labels{XYs: values.XYs, Labels: values.Labels, Offset: vg.Point{X: 6},
		TextStyle: slices.Repeat([]draw.TextStyle{style}, len(saved))}

	p := newPlot("")
	p.Add(bars, labels)
	p.NominalY(names...)
	p.Y.Min, p.Y.Max = -0.5, float64(len(saved))-0.5
	p.X.Max = max(1.1*p.X.Max, 1)
	p.X.Tick.Marker = plot.TickerFunc(roundTicks)

	page := newPage(fmt.Sprintf("What phase-in codes save over standard LZW, with the same %d-bit dictionary",
		measure.StandardBits), 220)
	if len(sets) == 1 {
		page.note(setsLabel(sets))
	} else {
		page.note("Geometric mean of " + setsLabel(sets))
	}
	return page.finish(panel{p, "% of the compressed size saved"})
}
