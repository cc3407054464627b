package utf16

import (
	"encoding/binary"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

// Probe is the [finder.Probe] of text in UTF-16.
func Probe(data []byte) bool {
	return (&Layout{}).fits(data) || (&Layout{bigEndian: true}).fits(data)
}

// The sample is of so many units. It lies past the header that a file has in an archive.
const units, sampleStart = 256, finder.MinSpan - 2*units

// fits reports whether a sample of data has no odd control characters, and much ASCII, as separators and digits are.
func (l *Layout) fits(data []byte) bool {
	ascii := 0
	for at := sampleStart; at < finder.MinSpan; at += 2 {
		unit := l.swap(binary.LittleEndian.Uint16(data[at:]))
		if unit < ' ' && unit != '\t' && unit != '\n' && unit != '\r' {
			return false
		}
		if unit < 0x80 {
			ascii++
		}
	}
	return ascii >= units/4
}

// Finder is a [finder.Finder] that shows another one the narrowed bytes.
type Finder struct {
	probe finder.Probe
	inner finder.Finder

	text           []byte // the narrowed scene or span
	scene          finder.Scene
	found, resumed narrowed
	kept           Layout
	offers         [1]finder.Offer
}

// NewFinder returns a Finder around another one, which has that probe.
func NewFinder(probe finder.Probe, inner finder.Finder) *Finder {
	return &Finder{probe: probe, inner: inner}
}

// narrowed is the [finder.Layout] of a span in UTF-16.
type narrowed struct {
	layout Layout
	size   int          // of the span
	inner  finder.Offer // in the narrowed scene
	finder *Finder
}

// narrowedPerWork is how many bytes are narrowed for a unit of work.
const narrowedPerWork = 16

// Find offers what the inner finder offers first, around the sample.
func (f *Finder) Find(s *finder.Scene, at int) (offers []finder.Offer, end int) {
	if s.NoAdditions {
		return nil, at
	}
	l, odd := Layout{bigEndian: !(&Layout{}).fits(s.Bytes[at:])}, at%2
	f.text = l.narrow(f.text, s.Bytes[odd:at+sampleStart])
	innerAt := len(f.text)
	f.show(s, &l, odd)
	s.Budget -= finder.Work(len(s.Bytes) / narrowedPerWork)
	if len(f.text)-innerAt < finder.MinSpan || !f.probe(f.text[innerAt:]) {
		return nil, at
	}
	if s.Resumed.Layout == &f.resumed {
		f.scene.Resumed = f.resumed.inner
	}
	f.scene.Budget = s.Budget
	inner, innerEnd := f.inner.Find(&f.scene, innerAt)
	s.Budget, end = f.scene.Budget, odd+wideSize(f.text[:innerEnd])
	if len(inner) == 0 {
		return nil, end
	}
	f.found = narrowed{layout: l, inner: inner[0], finder: f}
	offer, ok := f.found.offer(odd)
	if !ok {
		return nil, end
	}
	return append(f.offers[:0], offer), end
}

// Resume offers what the inner finder resumes.
func (f *Finder) Resume(s *finder.Scene, gap int) (offer finder.Offer, ok bool) {
	odd := gap % 2
	f.show(s, &f.kept, odd)
	inner, ok := f.inner.Resume(&f.scene, gap)
	if !ok {
		return offer, false
	}
	f.resumed = narrowed{layout: f.kept, inner: inner, finder: f}
	return f.resumed.offer(odd)
}

// Reset resets the inner finder.
func (f *Finder) Reset() { f.inner.Reset() }

// show makes the inner finder's scene, of the units that begin at a place.
func (f *Finder) show(s *finder.Scene, l *Layout, from int) {
	f.text = l.narrow(f.text, s.Bytes[from:])
	f.scene = finder.Scene{Bytes: f.text, Thorough: s.Thorough, Parser: s.Parser, Columns: s.Columns}
}

// offer returns the inner offer as it stands in the wide scene, whose units begin at a place.
// It reports false if the span would grow by being narrowed.
func (n *narrowed) offer(first int) (offer finder.Offer, ok bool) {
	const cutUnit = 2 // the most bytes by which the inner offer's end may fall short of a unit's
	offer, text := n.inner, n.finder.text
	offer.From = first + wideSize(text[:n.inner.From])
	offer.To = offer.From + wideSize(text[n.inner.From:n.inner.To])
	offer.Layout, offer.Addition = n, true
	return offer, n.inner.To-n.inner.From+cutUnit <= offer.To-offer.From
}

func (n *narrowed) Encode(out *column.Writer, span []byte) {
	f := n.finder
	f.text = n.layout.narrow(f.text, span)
	n.size, n.layout.Size = len(span), len(f.text)
	n.inner.Layout.Encode(out, f.text)
}

func (n *narrowed) Write(out *bitio.Writer) {
	n.layout.write(out, n.size)
	n.inner.Layout.Write(out)
}

func (n *narrowed) Keep([]byte) {
	n.finder.kept = n.layout
	n.inner.Layout.Keep(n.finder.text)
}
