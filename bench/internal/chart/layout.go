package chart

import (
	"math"

	"gonum.org/v1/plot/vg"
)

const markerRadius vg.Length = 3

// A label's place costs its distance from its point, plus these penalties.
const (
	costOfCovering = 10_000 // covering another label or a marker, or leaving the plot
	costOfStriking = 120    // a line through a label, or a leader through a marker
	costOfCrossing = 30     // a leader that crosses another line
	costOfCrowding = 12     // lying so near another point as to seem its label
)

// layout finds places for the labels of points.
type layout struct {
	bounds vg.Rectangle
	curve  []segment
	labels []label
}

// label is a box of text, joined to its point by a leader line.
type label struct {
	point, size vg.Point
	box         vg.Rectangle // zero until placed
}

type segment struct{ from, to vg.Point }

// place moves each label in turn to its cheapest place, given all the others.
// Later passes let early labels make room for those that came after.
func (l *layout) place() {
	const passes, directions = 6, 24
	for range passes {
		for i, best := range l.labels {
			lowest := math.Inf(1)
			for distance := markerRadius + 4; distance < pageWidth/2 && float64(distance) < lowest; distance *= 1.25 {
				for direction := range directions {
					candidate := best.moved(distance, 2*math.Pi*float64(direction)/directions)
					if cost := float64(distance) + l.cost(i, candidate); cost < lowest {
						best, lowest = candidate, cost
					}
				}
			}
			l.labels[i] = best
		}
	}
}

// moved returns the label with the edge of its box at a distance and angle from its point.
func (l label) moved(distance vg.Length, angle float64) label {
	sin, cos := math.Sincos(angle)
	// Stretching the direction onto a square picks the side or corner that faces the point.
	stretch := 2 * max(math.Abs(sin), math.Abs(cos))
	l.box.Min = l.point.Add(vg.Point{
		X: distance*vg.Length(cos) + l.size.X*vg.Length(cos/stretch-0.5),
		Y: distance*vg.Length(sin) + l.size.Y*vg.Length(sin/stretch-0.5),
	})
	l.box.Max = l.box.Min.Add(l.size)
	return l
}

// cost returns what it would cost to put label number i at candidate.
func (l *layout) cost(i int, candidate label) (cost float64) {
	charge := func(price float64, applies bool) {
		if applies {
			cost += price
		}
	}
	box, leader := candidate.box, candidate.leader()
	charge(costOfCovering, !contains(l.bounds, box.Min) || !contains(l.bounds, box.Max))
	for _, line := range l.curve {
		charge(costOfStriking, line.enters(box))
		charge(costOfCrossing, line.crosses(leader))
	}
	for j, other := range l.labels {
		if j == i {
			continue
		}
		marker := around(other.point, markerRadius+1)
		charge(costOfCovering, overlap(box, marker))
		charge(costOfStriking, leader.enters(around(other.point, markerRadius)))
		charge(costOfCrowding, overlap(box, around(other.point, 3*markerRadius)))
		if other.box != (vg.Rectangle{}) {
			charge(costOfCovering, overlap(box, other.box))
			charge(costOfStriking, leader.enters(other.box) || other.leader().enters(box))
			charge(costOfCrossing, leader.crosses(other.leader()))
		}
	}
	return cost
}

// leader runs from the marker's edge to the nearest point of the box.
func (l label) leader() segment {
	end := vg.Point{X: min(max(l.point.X, l.box.Min.X), l.box.Max.X), Y: min(max(l.point.Y, l.box.Min.Y), l.box.Max.Y)}
	way := end.Sub(l.point)
	length := vg.Length(math.Hypot(float64(way.X), float64(way.Y)))
	return segment{l.point.Add(way.Scale(markerRadius / length)), end}
}

func around(p vg.Point, radius vg.Length) vg.Rectangle {
	corner := vg.Point{X: radius, Y: radius}
	return vg.Rectangle{Min: p.Sub(corner), Max: p.Add(corner)}
}

func contains(r vg.Rectangle, p vg.Point) bool {
	return r.Min.X <= p.X && p.X <= r.Max.X && r.Min.Y <= p.Y && p.Y <= r.Max.Y
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// side is positive if p is left of the line through s, and negative if right.
func (s segment) side(p vg.Point) vg.Length {
	return (s.to.X-s.from.X)*(p.Y-s.from.Y) - (s.to.Y-s.from.Y)*(p.X-s.from.X)
}

func (s segment) crosses(t segment) bool {
	return s.side(t.from)*s.side(t.to) < 0 && t.side(s.from)*t.side(s.to) < 0
}

// enters reports whether s ends in r or passes through it, and so over a diagonal.
func (s segment) enters(r vg.Rectangle) bool {
	return contains(r, s.from) || contains(r, s.to) || s.crosses(segment{r.Min, r.Max}) ||
		s.crosses(segment{vg.Point{X: r.Min.X, Y: r.Max.Y}, vg.Point{X: r.Max.X, Y: r.Min.Y}})
}
