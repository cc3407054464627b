package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/plzw/plzw/bench/internal/chart"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
)

// A comparison is a table. Each cell shows its column's figure for a match, of which the row gives some fields and
// the column the others.
type comparison struct {
	labels  []string // the headings of the fields that the rows give
	rows    []match
	columns []column
	plot    string // If not empty, the file for a plot of the rows, on the input of the first column.
}

// A match is a command on an input, and perhaps a peer to set it against.
type match struct{ input, command, peer string }

type column struct {
	heading string
	match
	figure
}

// A figure makes a cell's text from how a command and its peer did.
type figure struct {
	timed bool
	show  func(own, peer outcome) string
}

// An outcome is one command's jobs on the files of an input.
type outcome []*job

type cell struct{ own, peer outcome }

// plan returns the cells of a comparison, by row and column. Their jobs have results once the lab has measured.
func (l *lab) plan(c comparison) ([][]cell, error) {
	cells := make([][]cell, len(c.rows))
	for i, row := range c.rows {
		for _, column := range c.columns {
			files, err := l.files(cmp.Or(column.input, row.input))
			if err != nil {
				return nil, err
			}
			next := cell{own: l.jobsFor(cmp.Or(column.command, row.command), files, column.timed)}
			if peer := cmp.Or(column.peer, row.peer); peer != "" {
				next.peer = l.jobsFor(peer, files, column.timed)
			}
			cells[i] = append(cells[i], next)
		}
	}
	return cells, nil
}

// table returns a measured comparison in Markdown, and draws its plot.
func (l *lab) table(c comparison) (string, error) {
	cells, err := l.plan(c)
	if err != nil {
		return "", err
	}
	table := report.Table{Labels: len(c.labels), Rows: [][]string{slices.Clone(c.labels)}}
	for _, column := range c.columns {
		table.Rows[0] = append(table.Rows[0], column.heading)
	}
	for i, row := range c.rows {
		texts := slices.DeleteFunc([]string{l.label(row.input), row.command, row.peer},
			func(label string) bool { return label == "" })
		for n, cell := range cells[i] {
			for _, j := range slices.Concat(cell.own, cell.peer) {
				if j.err != nil {
					return "", j.err
				}
			}
			texts = append(texts, c.columns[n].show(cell.own, cell.peer))
		}
		table.Add(texts...)
	}
	if c.plot != "" {
		note := "On the set " + c.columns[0].input
		l.plots[c.plot], err = chart.Speeds(note, panel(cells, compress), panel(cells, restore))
	}
	return table.Markdown(), err
}

func panel(cells [][]cell, s step) chart.Panel {
	p := chart.Panel{Of: string(s)}
	for _, row := range cells {
		own := row[0].own
		p.Points = append(p.Points, chart.Point{Label: own[0].command, Percent: own.percent(), Speed: own.speed(s)})
	}
	return p
}

func (o outcome) sum(value func(*job) float64) (total float64) {
	for _, j := range o {
		total += value(j)
	}
	return total
}

func (o outcome) original() float64 {
	return o.sum(func(j *job) float64 { return float64(j.file.Size) })
}
func (o outcome) size() float64        { return o.sum(func(j *job) float64 { return float64(j.size) }) }
func (o outcome) percent() float64     { return 100 * o.size() / o.original() }
func (o outcome) speed(s step) float64 { return o.original() / 1e6 / o.seconds(s) }

func (o outcome) seconds(s step) float64 {
	return o.sum(func(j *job) float64 { return j.times[s].Median().Seconds() })
}

// ratios returns each file's size over the peer's.
func (o outcome) ratios(peer outcome) (ratios []float64) {
	for i, j := range o {
		ratios = append(ratios, float64(j.size)/float64(peer[i].size))
	}
	return ratios
}

func sizeFigure(format string, value func(own, peer outcome) float64) figure {
	return figure{show: func(own, peer outcome) string { return fmt.Sprintf(format, value(own, peer)) }}
}

func timeFigure(format string, value func(own, peer outcome) float64) figure {
	return figure{timed: true, show: sizeFigure(format, value).show}
}

// The figures of size.
var (
	byteCount  = figure{show: func(own, _ outcome) string { return humanize.Comma(int64(own.size())) }}
	megabytes  = sizeFigure("%.1f", func(own, _ outcome) float64 { return own.original() / 1e6 })
	percent    = sizeFigure("%.1f", func(own, _ outcome) float64 { return own.percent() })
	sizeRatio  = sizeFigure("%.3f", func(own, peer outcome) float64 { return own.size() / peer.size() })
	sizeShare  = sizeFigure("%.2f%%", func(own, peer outcome) float64 { return 100 * (1 - peer.size()/own.size()) })
	meanRatio  = sizeFigure("%.3f", func(own, peer outcome) float64 { return measure.GeometricMean(own.ratios(peer)) })
	worstRatio = sizeFigure("%.3f", func(own, peer outcome) float64 { return slices.Max(own.ratios(peer)) })
	filesWon   = figure{show: func(own, peer outcome) string {
		won := slices.DeleteFunc(own.ratios(peer), func(ratio float64) bool { return ratio >= 1 })
		return fmt.Sprintf("%d/%d", len(won), len(own))
	}}
)

func speed(s step) figure {
	return figure{timed: true, show: func(own, _ outcome) string { return report.Speed(own.speed(s)) }}
}

func seconds(s step) figure {
	return timeFigure("%.3f", func(own, _ outcome) float64 { return own.seconds(s) })
}

func speedRatio(s step) figure {
	return timeFigure("%.2f ×", func(own, peer outcome) float64 { return peer.seconds(s) / own.seconds(s) })
}

// timeShare is the time of a step over that of decoding the whole archive.
func timeShare(s step) figure {
	return timeFigure("%.3f", func(own, _ outcome) float64 { return own.seconds(s) / own.seconds(decode) })
}

func peakMiB(s step) figure {
	return timeFigure("%.0f", func(own, _ outcome) float64 {
		most := slices.MaxFunc(own, func(a, b *job) int { return cmp.Compare(a.peakKiB[s], b.peakKiB[s]) })
		return float64(most.peakKiB[s]) / 1024
	})
}
