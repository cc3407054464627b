package chart

import (
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/measure"
)

var families = []struct {
	family codec.Family
	legend string
	color  color.Color
	shape  draw.GlyphDrawer
}{
	{codec.Ours, "plzw, by level", blue, draw.CircleGlyph{}},
	{codec.StandardLZW, "standard LZW", vermilion, draw.BoxGlyph{}},
	{codec.Library, "other Go libraries", green, draw.PyramidGlyph{}},
	{codec.Installed, "installed programs", grey, draw.RingGlyph{}},
}

func compressSpeed(r *measure.Report) ([]byte, error) {
	return sizeAgainstSpeed(r, "compression", func(result measure.Result) measure.Times { return result.Compress })
}

func decompressSpeed(r *measure.Report) ([]byte, error) {
	return sizeAgainstSpeed(r, "decompression", func(result measure.Result) measure.Times { return result.Decompress })
}

func sizeAgainstSpeed(r *measure.Report, direction string, times func(measure.Result) measure.Times) ([]byte, error) {
	var totals []measure.Figures
	for _, set := range r.Sets {
		totals = append(totals, set.Total)
	}
	total := measure.Sum(totals)

	p := newPlot("size, % of the original (lower is smaller)")
	p.Add(newGrid())
	var keys []key
	var labels pointLabels
	for _, f := range families {
		var points plotter.XYs
		for i, c := range r.Codecs {
			if c.Family != f.family {
				continue
			}
			result := total.Results[i]
			point := plotter.XY{X: times(result).Speed(total.Size), Y: 100 * float64(result.Size) / float64(total.Size)}
			points = append(points, point)
			labels.points = append(labels.points, namedPoint{point, strings.TrimPrefix(c.Name, "plzw-"), f.color})
		}
		if len(points) == 0 {
			continue
		}
		curve, markers, err := plotter.NewLinePoints(points)
		if err != nil {
			return nil, err
		}
		if f.family == codec.Ours {
			curve.Color, labels.curve = f.color, points
			p.Add(curve)
		}
		markers.GlyphStyle = draw.GlyphStyle{Color: f.color, Radius: markerRadius, Shape: f.shape}
		p.Add(markers)
		keys = append(keys, key{f.legend, markers})
	}
	p.Add(labels)

	// The margins leave room for the labels of the outermost points.
	xMargin := max(math.Pow(p.X.Max/p.X.Min, 0.06), 1.5)
	yMargin := max(0.08*(p.Y.Max-p.Y.Min), 0.02*p.Y.Max)
	p.X.Min, p.X.Max = p.X.Min/xMargin, p.X.Max*xMargin
	p.Y.Min, p.Y.Max = max(p.Y.Min-yMargin, 0), p.Y.Max+yMargin
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	p.Y.Tick.Marker = plot.TickerFunc(roundTicks)

	page := newPage("Size against "+direction+" speed: "+setsLabel(r.Sets), 500)
	page.legend(keys...)
	return page.finish(p, direction+" speed on one thread, MB/s (right is faster)")
}

// logTicks labels 1, 2 and 5 times each power of ten.
func logTicks(low, high float64) (ticks []plot.Tick) {
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit < 10; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if slices.Contains([]int{1, 2, 5}, digit) {
				tick.Label = strconv.FormatFloat(tick.Value, 'f', max(-power, 0), 64)
			}
			if low <= tick.Value && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

// roundTicks labels up to ten multiples of a round step.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	power := int(math.Floor(math.Log10((high - low) / 10)))
	step := math.Pow10(power)
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 10 {
			step *= factor
		}
	}
	decimals := max(-int(math.Floor(math.Log10(step)+1e-9)), 0)
	for i := int(math.Ceil(low / step)); float64(i)*step <= high; i++ {
		value := float64(i) * step
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', decimals, 64)})
	}
	return ticks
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
		layout.labels = append(layout.labels, label{point: onPage(point.XY), size: vg.Point{X: width*fontSlack + 2, Y: textSize + 2}})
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
