// Package chart draws measurements as SVG.
package chart

import (
	"bytes"
	"cmp"
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/internal/printable"
)

const (
	pageWidth  vg.Length = 720
	pageMargin vg.Length = 12
	textSize   vg.Length = 10
	// fontSlack allows for a viewer whose font is wider than the one measured.
	fontSlack = 1.16
)

// Okabe and Ito's colours, which colour-blind readers can tell apart.
var (
	blue      = color.RGBA{0x00, 0x72, 0xb2, 0xff}
	vermilion = color.RGBA{0xd5, 0x5e, 0x00, 0xff}
	green     = color.RGBA{0x00, 0x9e, 0x73, 0xff}
	grey      = color.Gray{0x44}
	faint     = color.Gray{0xe6}
)

// All returns the plots of plzw-bench, by file name. Those of speed show the
// sum over all sets.
func All(r *measure.Report) (map[string][]byte, error) {
	total := measure.Total(r.Sets)
	var points []Point
	for _, c := range r.Codecs {
		points = append(points, NewPoint(c, total))
	}
	plots := map[string][]byte{}
	var errs [4]error
	plots["compress-speed.svg"], errs[0] = oneDirection(compression, setsLabel(r.Sets), points)
	plots["decompress-speed.svg"], errs[1] = oneDirection(decompression, setsLabel(r.Sets), points)
	plots["phase-in-gain.svg"], errs[2] = Gain(r.Sets)
	plots["flat-code-length.svg"], errs[3] = FlatLength()
	return plots, cmp.Or(errs[:]...)
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newPlot(yLabel string) *plot.Plot {
	p := plot.New()
	p.Y.Label.Text = yLabel
	p.Y.Label.TextStyle.Font, p.Y.Label.Padding = sans(textSize+1), 6
	p.X.Tick.Label.Font, p.Y.Tick.Label.Font = sans(textSize), sans(textSize)
	p.X.Tick.Length, p.Y.Tick.Length = 4, 4
	return p
}

func newGrid() *plotter.Grid {
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = faint, faint
	return grid
}

func textStyle(size vg.Length, c color.Color) draw.TextStyle {
	return draw.TextStyle{Color: c, Font: sans(size), Handler: plot.DefaultTextHandler, YAlign: draw.YCenter}
}

// A key is one entry of a legend.
type key struct {
	text   string
	sample plot.Thumbnailer
}

// page is an SVG document that is filled from the top.
type page struct {
	svg  *vgsvg.Canvas
	rest draw.Canvas
}

// newPage starts a page with its title. The background is white, not
// transparent, so that the page can be read on a dark site too.
func newPage(title string, height vg.Length) *page {
	svg := vgsvg.New(pageWidth, height)
	c := draw.New(svg)
	c.SetColor(color.White)
	c.Fill(c.Path())
	p := &page{svg, draw.Crop(c, pageMargin, -pageMargin, pageMargin, -pageMargin)}
	row := p.take(20)
	row.FillText(textStyle(textSize+3, color.Black), vg.Point{X: row.Min.X, Y: row.Center().Y}, title)
	return p
}

// take returns the next strip of the page.
func (p *page) take(height vg.Length) draw.Canvas {
	strip := p.rest
	p.rest.Max.Y -= height
	strip.Min.Y = p.rest.Max.Y
	return strip
}

// legend draws keys in a row of their own, where they cannot cover data.
func (p *page) legend(keys ...key) {
	const sampleWidth, gap = 16, 5
	row, style := p.take(26), textStyle(textSize, color.Black)
	x, y := row.Min.X, row.Center().Y
	for _, k := range keys {
		row.Rectangle = vg.Rectangle{Min: vg.Point{X: x, Y: y - 4}, Max: vg.Point{X: x + sampleWidth, Y: y + 4}}
		k.sample.Thumbnail(&row)
		row.FillText(style, vg.Point{X: x + sampleWidth + gap, Y: y}, k.text)
		x += sampleWidth + style.Width(k.text)*fontSlack + 3*gap
	}
}

// note writes a line of small text under the title.
func (p *page) note(text string) {
	row := p.take(16)
	row.FillText(textStyle(textSize, grey), vg.Point{X: row.Min.X, Y: row.Center().Y}, text)
}

// A panel is a plot and the label of its x axis. The label is drawn apart,
// because gonum narrows a plot by half the width of its own.
type panel struct {
	*plot.Plot
	xLabel string
}

const panelsPerRow = 2

func rowsFor(panels []panel) int { return (len(panels) + panelsPerRow - 1) / panelsPerRow }

// finish fills the rest of the page with rows of panels, and returns the SVG.
func (p *page) finish(panels ...panel) ([]byte, error) {
	const labelHeight = 18
	style := textStyle(textSize+1, color.Black)
	style.XAlign = draw.XCenter
	tiles := draw.Tiles{Rows: rowsFor(panels), Cols: min(len(panels), panelsPerRow), PadX: pageMargin, PadY: pageMargin}
	for i, panel := range panels {
		tile := tiles.At(p.rest, i%panelsPerRow, i/panelsPerRow)
		area := draw.Crop(tile, 0, 0, labelHeight, 0)
		panel.Draw(area)
		data := panel.DataCanvas(area)
		tile.FillText(style, vg.Point{X: data.Center().X, Y: tile.Min.Y + labelHeight/2}, panel.xLabel)
	}

	var out bytes.Buffer
	_, err := p.svg.WriteTo(&out)
	// Few viewers have Liberation Sans; Arial and Helvetica have its widths.
	const family = `"font-family:Liberation Sans`
	return bytes.ReplaceAll(out.Bytes(), []byte(family), []byte(family+",Arial,Helvetica,sans-serif")), err
}

// shorten makes a user's text printable and at most limit characters long.
func shorten(s string, limit int) string {
	chars := []rune(printable.String(s))
	if len(chars) <= limit {
		return string(chars)
	}
	head := limit / 3
	return string(chars[:head]) + "…" + string(chars[len(chars)-(limit-head-1):])
}

// setsLabel names sets for a title. If it must shorten the list, it still says
// whether a set is partial.
func setsLabel(sets []measure.Set) string {
	const limit = 90
	var labels []string
	var partial bool
	for _, set := range sets {
		labels = append(labels, set.Label())
		partial = partial || set.Partial()
	}
	label := shorten(strings.Join(labels, ", "), limit)
	if partial && !strings.Contains(label, "(partial)") {
		label += " (partial)"
	}
	return label
}
