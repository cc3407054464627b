package chart

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/measure"
)

// Point is how one codec did.
type Point struct {
	codec   codec.Codec
	percent float64    // of the original size
	speeds  [2]float64 // in MB/s, by direction
}

// NewPoint returns a point for how a codec did in timed.
func NewPoint(c codec.Codec, timed measure.Figures) Point {
	result := timed.Results[c.Name]
	percent := 100 * float64(result.Size) / float64(timed.Size)
	return Point{c, percent, [2]float64{result.Compress.Speed(timed.Size), result.Decompress.Speed(timed.Size)}}
}

type direction int

const (
	compression direction = iota
	decompression
)

func (d direction) String() string { return [...]string{"compression", "decompression"}[d] }

var families = [...]struct {
	legend string
	color  color.Color
	shape  draw.GlyphDrawer
}{
	codec.Ours:        {"plzw, by level", blue, draw.CircleGlyph{}},
	codec.StandardLZW: {"standard LZW", vermilion, draw.BoxGlyph{}},
	codec.Other:       {"others", green, draw.PyramidGlyph{}},
}

// Row is how some codecs, all programs or all libraries, did on one kind of data.
type Row struct {
	Data   string
	Points []Point
}

// BothDirections plots, for each row, size against the speed of compression,
// and beside that of decompression.
func BothDirections(title, note string, rows ...Row) ([]byte, error) {
	var panels []panel
	for _, row := range rows {
		prefix := row.Data + ": "
		panels = append(panels, compression.panel(prefix, row.Points), decompression.panel(prefix, row.Points))
	}
	return speedPage(title, note, rows[0].Points, panels...)
}

// oneDirection plots size against speed. Programs pay for starting and for
// their files, so they get a panel apart from the libraries.
func oneDirection(d direction, sets string, points []Point) ([]byte, error) {
	var libraries, programs []Point
	for _, point := range points {
		if point.codec.Program == nil {
			libraries = append(libraries, point)
		} else {
			programs = append(programs, point)
		}
	}
	var panels []panel
	if len(libraries) > 0 {
		panels = append(panels, d.panel("libraries: ", libraries))
	}
	if len(programs) > 0 {
		panels = append(panels, d.panel("programs: ", programs))
	}
	return speedPage(fmt.Sprintf("Size against %v speed, on one thread", d), sets, points, panels...)
}

func speedPage(title, note string, points []Point, panels ...panel) ([]byte, error) {
	page := newPage(title, 140+300*vg.Length(rowsFor(panels)))
	page.note(note)
	var keys []key
	for family, style := range families {
		if slices.ContainsFunc(points, func(p Point) bool { return p.codec.Family == codec.Family(family) }) {
			keys = append(keys, key{style.legend, markers(codec.Family(family), nil)})
		}
	}
	page.legend(keys...)
	for row := range slices.Chunk(panels, panelsPerRow) {
		row[0].Y.Label.Text = "size, % of the original (lower is better)"
	}
	return page.finish(panels...)
}

func markers(family codec.Family, at plotter.XYs) *plotter.Scatter {
	style := families[family]
	return &plotter.Scatter{XYs: at, GlyphStyle: draw.GlyphStyle{Color: style.color, Radius: markerRadius,
		Shape: style.shape}}
}

func (d direction) panel(prefix string, points []Point) panel {
	p := newPlot("")
	p.Add(newGrid())
	var labels pointLabels
	for _, point := range points {
		c, at := point.codec, plotter.XY{X: point.speeds[d], Y: point.percent}
		name := c.Label
		if c.Level() != "" {
			name, labels.curve = c.Level(), append(labels.curve, at)
		}
		if c.Level() == codec.DefaultLevel {
			name += " (default)"
			p.Add(&plotter.Scatter{XYs: plotter.XYs{at},
				GlyphStyle: draw.GlyphStyle{Color: blue, Radius: markerRadius + 2.5, Shape: draw.RingGlyph{}}})
		}
		labels.points = append(labels.points, namedPoint{at, name, families[c.Family].color})
		p.Add(markers(c.Family, plotter.XYs{at}))
	}
	p.Add(&plotter.Line{XYs: labels.curve, LineStyle: draw.LineStyle{Color: blue, Width: 1}}, labels)

	// The margins leave room for the labels of the outermost points.
	xMargin := max(math.Pow(p.X.Max/p.X.Min, 0.08), 1.5)
	yMargin := max(0.08*(p.Y.Max-p.Y.Min), 0.02*p.Y.Max)
	p.X.Min, p.X.Max = p.X.Min/xMargin, p.X.Max*xMargin
	p.Y.Min, p.Y.Max = max(p.Y.Min-yMargin, 0), p.Y.Max+yMargin
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	p.Y.Tick.Marker = plot.TickerFunc(roundTicks)
	return panel{p, fmt.Sprintf("%s%v, MB/s (right is faster)", prefix, d)}
}

type namedPoint struct {
	plotter.XY
	name  string
	color color.Color
}

// pointLabels is a plotter that names points, keeping clear of them and of a curve.
type pointLabels struct {
	points []namedPoint
	curve  plotter.XYs
}

func (l pointLabels) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	onPage := func(xy plotter.XY) vg.Point { return vg.Point{X: toX(xy.X), Y: toY(xy.Y)} }
	layout := layout{bounds: c.Rectangle}
	for i := 1; i < len(l.curve); i++ {
		layout.curve = append(layout.curve, segment{onPage(l.curve[i-1]), onPage(l.curve[i])})
	}
	for _, point := range l.points {
		width := textStyle(textSize, point.color).Width(point.name)
		layout.labels = append(layout.labels, label{point: onPage(point.XY),
			size: vg.Point{X: width*fontSlack + 2, Y: textSize + 2}})
	}
	layout.place()
	for i, placed := range layout.labels {
		point := l.points[i]
		leader := placed.leader()
		c.StrokeLines(draw.LineStyle{Color: point.color, Width: 0.4}, []vg.Point{leader.from, leader.to})
		style := textStyle(textSize, point.color)
		style.XAlign = draw.XCenter
		c.FillText(style, placed.box.Min.Add(placed.size.Scale(0.5)), point.name)
	}
}
