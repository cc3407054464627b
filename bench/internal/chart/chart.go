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

const pageWidth, margin, lineHeight vg.Length = 720, 12, 16

// Okabe and Ito's colours, which colour-blind readers can tell apart.
var (
	blue      = color.RGBA{0x00, 0x72, 0xb2, 0xff}
	vermilion = color.RGBA{0xd5, 0x5e, 0x00, 0xff}
	green     = color.RGBA{0x00, 0x9e, 0x73, 0xff}
	purple    = color.RGBA{0xcc, 0x79, 0xa7, 0xff}
	faint     = color.Gray{0xe6}
)

var sans = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10}

// All returns the plots of plzw-bench, by file name. Those of speed show the sum over all sets.
func All(r *measure.Report) (map[string][]byte, error) {
	plots := map[string][]byte{}
	var errs [4]error
	plots["compress-speed.svg"], errs[0] = reportSpeeds(r, "compression",
		func(result measure.Result) measure.Times { return result.Compress })
	plots["decompress-speed.svg"], errs[1] = reportSpeeds(r, "decompression",
		func(result measure.Result) measure.Times { return result.Decompress })
	plots["phase-in-gain.svg"], errs[2] = gain(r.Sets)
	plots["flat-code-length.svg"], errs[3] = FlatLength()
	return plots, cmp.Or(errs[:]...)
}

func newPlot(xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.Legend.TextStyle.Font, p.Legend.Padding = sans, 3
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans, sans
		axis.Label.Padding = margin / 2
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = faint, faint
	p.Add(grid)
	return p
}

func textStyle(c color.Color) draw.TextStyle {
	return draw.TextStyle{Color: c, Font: sans, Handler: plot.DefaultTextHandler, YAlign: draw.YCenter}
}

// page returns an SVG with a title, a note below that, and plots side by side.
func page(title, note string, height vg.Length, plots ...*plot.Plot) ([]byte, error) {
	svg := vgsvg.New(pageWidth, height)
	canvas := draw.New(svg)
	canvas.SetColor(color.White) // A transparent page could not be read on a dark site.
	canvas.Fill(canvas.Path())
	heading := textStyle(color.Black)
	heading.Font.Size = 13
	canvas.FillText(heading, vg.Point{X: margin, Y: height - lineHeight}, title)
	canvas.FillText(textStyle(color.Black), vg.Point{X: margin, Y: height - 2*lineHeight}, note)
	tiles := draw.Tiles{
		Rows: 1, Cols: len(plots), PadX: margin,
		PadTop: 3 * lineHeight, PadBottom: margin, PadLeft: margin, PadRight: margin,
	}
	for i, p := range plots {
		p.Draw(tiles.At(canvas, i, 0))
	}
	var out bytes.Buffer
	_, err := svg.WriteTo(&out)
	// Few viewers have Liberation Sans; Arial and Helvetica have its widths.
	const family = `"font-family:Liberation Sans`
	return bytes.ReplaceAll(out.Bytes(), []byte(family), []byte(family+",Arial,Helvetica,sans-serif")), err
}

// setsLabel names sets for a note. If it must shorten the list, it still says whether a set is partial.
func setsLabel(sets []measure.Set) string {
	const limit = 90
	var labels []string
	ending := "…"
	for _, set := range sets {
		labels = append(labels, set.Label())
		if set.Partial() {
			ending = "… (partial)"
		}
	}
	label := []rune(printable.String(strings.Join(labels, ", ")))
	if len(label) > limit {
		return string(label[:limit]) + ending
	}
	return string(label)
}
