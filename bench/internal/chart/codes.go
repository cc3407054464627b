package chart

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
	"github.com/plzw/plzw/phasein"
)

// gain plots a bar for each phase-in code: what it saves against the fixed code.
func gain(sets []measure.Set) ([]byte, error) {
	var names []string
	var saved plotter.Values
	labels := &plotter.Labels{Offset: vg.Point{X: margin / 2}}
	for code := len(measure.Codes) - 1; code > 0; code-- { // The axis runs upwards.
		var ratios []float64
		for _, set := range sets {
			sizes := set.Total.PhaseIn(measure.StandardBits)
			ratios = append(ratios, float64(sizes[code])/float64(sizes[0]))
		}
		percent := 100 * (1 - measure.GeometricMean(ratios))
		labels.XYs = append(labels.XYs, plotter.XY{X: max(percent, 0), Y: float64(len(saved))})
		labels.Labels = append(labels.Labels, fmt.Sprintf("%.1f%%", percent))
		labels.TextStyle = append(labels.TextStyle, textStyle(color.Black))
		saved = append(saved, percent)
		names = append(names, report.CodeLabel(measure.Codes[code]))
	}
	bars, err := plotter.NewBarChart(saved, 2*lineHeight)
	if err != nil {
		return nil, err
	}
	bars.Horizontal, bars.Color = true, blue
	p := newPlot("% of the compressed size saved", "")
	p.Add(bars, labels)
	p.NominalY(names...)
	note := setsLabel(sets)
	if len(sets) > 1 {
		note = "Geometric mean of " + note
	}
	const title = "What phase-in codes save over standard LZW, with the same %d-bit dictionary"
	return page(fmt.Sprintf(title, measure.StandardBits), note, 220, p)
}

// The alphabet grows as in a 12-bit dictionary.
const firstAlphabet, lastAlphabet = 256, 4096

// FlatLength plots the flat code's mean length between lg N and ceil(lg N), and beside that its excess over lg N.
func FlatLength() ([]byte, error) {
	lg := func(n uint32) float64 { return math.Log2(float64(n)) }
	fixed := curve(phasein.FixedCode.MeanLen, vermilion)
	flat := curve(phasein.FlatCode.MeanLen, blue)
	ideal := curve(lg, green)
	lengths := alphabetPlot("bits for one index", fixed, ideal, flat)
	lengths.Legend.Add("fixed: ceil(lg N)", fixed)
	lengths.Legend.Add("flat", flat)
	lengths.Legend.Add("ideal: lg N", ideal)
	excess := curve(func(n uint32) float64 { return phasein.FlatCode.MeanLen(n) - lg(n) }, blue)
	return page("The flat code's mean length as the alphabet grows", "All values are equally likely.", 320,
		lengths, alphabetPlot("flat − lg N, bits", excess))
}

// curve samples N at multiples of a step, which include the powers of two, and just after each.
func curve(bits func(n uint32) float64, c color.Color) *plotter.Line {
	const step = 16
	line := &plotter.Line{LineStyle: draw.LineStyle{Color: c, Width: 1}}
	for n := uint32(firstAlphabet); n <= lastAlphabet; n++ {
		if n%step <= 1 {
			line.XYs = append(line.XYs, plotter.XY{X: float64(n), Y: bits(n)})
		}
	}
	return line
}

func alphabetPlot(yLabel string, curves ...plot.Plotter) *plot.Plot {
	p := newPlot("N, the size of the alphabet", yLabel)
	p.Add(curves...)
	return p
}
