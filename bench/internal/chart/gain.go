package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/plzw/plzw/bench/internal/measure"
)

const (
	gainBits               = 16 // as in Unix .Z
	maxGainFiles           = 60
	barWidth     vg.Length = 4
)

// Gain plots, file by file, what each code saves against the fixed code.
func Gain(r *measure.Report) ([]byte, error) {
	var files []measure.Figures
	for _, set := range r.Sets {
		set.Name = shorten(set.Name, 16)
		for _, file := range set.PerFile {
			file.File = set.Label() + ": " + shorten(file.File, 28)
			files = append(files, file)
		}
	}
	title := fmt.Sprintf("What each code saves against the fixed code, with the same %d-bit dictionary", gainBits)
	if len(files) > maxGainFiles {
		slices.SortStableFunc(files, func(a, b measure.Figures) int { return cmp.Compare(b.Size, a.Size) })
		files = files[:maxGainFiles]
		title += fmt.Sprintf(" (largest %d files)", maxGainFiles)
	}
	slices.Reverse(files) // the axis runs upwards

	p := newPlot("")
	grid := newGrid()
	grid.Horizontal.Color = nil
	p.Add(grid)
	var keys []key
	for i, code := range measure.Codes[1:] {
		var saved plotter.Values
		for _, file := range files {
			sizes := file.PhaseIn[slices.Index(measure.Widths[:], gainBits)].Sizes
			saved = append(saved, -measure.Change(sizes[i+1], sizes[0]))
		}
		bars, err := plotter.NewBarChart(saved, barWidth)
		if err != nil {
			return nil, err
		}
		bars.Horizontal, bars.Offset, bars.LineStyle.Width = true, vg.Length(1-i)*barWidth, 0
		bars.Color = []color.Color{blue, vermilion, green}[i]
		p.Add(bars)
		keys = append(keys, key{code.String(), bars})
	}
	p.NominalY(axisNames(files)...)
	p.Y.Min, p.Y.Max = -0.5, float64(len(files))-0.5
	p.X.Max = max(1.03*p.X.Max, 1)
	p.X.Tick.Marker = plot.TickerFunc(roundTicks)

	page := newPage(title, 115+vg.Length(len(files))*4*barWidth)
	page.legend(keys...)
	return page.finish(p, "% of the fixed code's size saved")
}

// axisNames pads the files' names with spaces, as room for a wider font to run into.
func axisNames(files []measure.Figures) (names []string) {
	style := textStyle(textSize, color.Black)
	var widest vg.Length
	for _, file := range files {
		widest = max(widest, style.Width(file.File))
	}
	padding := strings.Repeat(" ", int(widest*(fontSlack-1)/style.Width(" ")))
	for _, file := range files {
		names = append(names, file.File+padding)
	}
	return names
}
