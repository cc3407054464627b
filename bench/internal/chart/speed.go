package chart

import (
	"image/color"
	"math"
	"regexp"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/plzw/plzw/bench/internal/measure"
)

// Point is how one codec did.
type Point struct {
	Label   string
	Percent float64 // of the original size
	Speed   float64 // in MB/s
}

// A Panel is one plot of size against speed.
type Panel struct {
	Of     string // what the speeds are of
	Points []Point
}

// Speeds draws panels side by side. Those without points are left out.
func Speeds(note string, panels ...Panel) ([]byte, error) {
	var plots []*plot.Plot
	for _, panel := range panels {
		if len(panel.Points) > 0 {
			plots = append(plots, panel.plot())
		}
	}
	return page("Size against speed, on one thread. The line joins plzw's levels.", note, 420, plots...)
}

// reportSpeeds gives programs a panel apart from the libraries, since they pay for starting and for their files.
func reportSpeeds(r *measure.Report, direction string, times func(measure.Result) measure.Times) ([]byte, error) {
	libraries, programs := Panel{Of: "libraries: " + direction}, Panel{Of: "programs: " + direction}
	for _, c := range r.Codecs {
		panel, result := &libraries, r.Total.Results[c.Name]
		if c.Program != nil {
			panel = &programs
		}
		percent := 100 * float64(result.Size) / float64(r.Total.Size)
		panel.Points = append(panel.Points, Point{c.Name, percent, times(result).Speed(r.Total.Size)})
	}
	return Speeds(setsLabel(r.Sets), libraries, programs)
}

// shapes and colors differ in number, so that each of the first twenty peers has a marker of its own.
var (
	shapes = []draw.GlyphDrawer{
		draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.CrossGlyph{}, draw.TriangleGlyph{},
	}
	colors = []color.Color{vermilion, green, color.Black, purple}
)

var ourLevel = regexp.MustCompile(`^(?:plzw|command) ?-(\d)$`)

// plot numbers our levels where they stand, and names the peers in the legend.
func (panel Panel) plot() *plot.Plot {
	p := newPlot(panel.Of+", MB/s (right is faster)", "size, % of the original (lower is better)")
	line := &plotter.Line{LineStyle: draw.LineStyle{Color: blue, Width: 0.5}}
	levels := &plotter.Labels{Offset: vg.Point{X: 4, Y: -5}}
	for i, point := range panel.Points {
		marker := &plotter.Scatter{XYs: plotter.XYs{{X: point.Speed, Y: point.Percent}}}
		if match := ourLevel.FindStringSubmatch(point.Label); match != nil {
			marker.GlyphStyle = draw.GlyphStyle{Color: blue, Radius: 2.5, Shape: draw.CircleGlyph{}}
			line.XYs = append(line.XYs, marker.XYs...)
			levels.Labels = append(levels.Labels, match[1])
			levels.TextStyle = append(levels.TextStyle, textStyle(blue))
		} else {
			marker.GlyphStyle = draw.GlyphStyle{Color: colors[i%len(colors)], Radius: 3.5, Shape: shapes[i%len(shapes)]}
			p.Legend.Add(point.Label, marker)
		}
		p.Add(marker)
	}
	levels.XYs = line.XYs
	p.Add(line, levels)

	// The legend stands left of the slowest point, where it covers none. It takes about a third of the axis.
	p.Legend.Top, p.Legend.Left = true, true
	p.X.Max *= 1.5
	p.X.Min /= max(math.Pow(p.X.Max/p.X.Min, 0.6), 3)
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	p.Y.Min, p.Y.Max = 0.98*p.Y.Min, 1.02*p.Y.Max
	return p
}
