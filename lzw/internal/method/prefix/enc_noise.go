package prefix

import (
	"bytes"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/noise"
)

// Searching noise, such as a photo or a zip file, takes long and finds nothing. So
// once a parser has written a stretch almost wholly as literals, skim takes over.
// It writes literals without searching, for as long as samples of them look random.
//
// It still searches at each [noise.Anchor], so a second copy is found near its start.
// It also stops a little before each [noise.Island]. The parser then gets short stretches, so that
// it searches a member's header closely, and skim soon takes over again.

// These were tuned on jars, wheels and PDF files.
const (
	islandLead   = 48 // the bytes before an island that are likely to belong to its header
	shortStretch = 64
)

// skim writes literals from a place on, until the bytes stop looking random or an
// anchor has been seen before. It returns where it stopped.
func (p *parser) skim(from uint32) uint32 {
	at, text := from, p.before[1:1+p.end]
	for at < p.end {
		full := min(at+noise.Window, p.end)
		ahead, end := text[at:min(full+islandLead, p.end)], full
		if island := uint32(noise.Island(ahead)); island < uint32(len(ahead)) {
			end = at + max(island, islandLead) - islandLead
			if end > from {
				p.shortUntil = end + stretch
			}
		}
		p.strideFrom = full // What ends the noise is to be searched closely.
		if end == at || !noise.Ends(text[:end]) {
			break
		}
		at = p.enterAnchors(at, end)
		if at < full {
			break
		}
	}
	if at > from {
		if p.usesPrices { // Noise says nothing of what will follow it, so it is not counted.
			p.prices.count(&p.steps)
			p.prices.counted[literalSequence] += int(at - from)
		}
		p.steps.addAll(literalSequence, text[from:at])
		p.run += at - from
	}
	return at
}

// enterAnchors counts the bytes from at to end as literals, and puts their anchors
// into the table with the longest key. It stops early at an anchor that is there already.
func (p *parser) enterAnchors(at, end uint32) uint32 {
	t := &p.entries[len(p.entries)-1]
	for {
		ahead := bytes.IndexByte(p.before[1+at:1+end], noise.Anchor)
		if ahead < 0 {
			p.countLiterals(at, end)
			return end
		}
		anchor := at + uint32(ahead)
		word, context := p.text.word(anchor), p.context(anchor)
		h := t.hash(word, p.text.word(anchor+8), salt(context))
		bucket := t.bucket(h)
		memory.Prefetch(&bucket[0], &bucket[len(bucket)-1])
		p.countLiterals(at, anchor)
		for _, s := range bucket {
			if h.hits(s) != 0 && p.text.word(s.start()) == word {
				return anchor
			}
		}
		t.insert(h, makeSlot(anchor, p.sizes[context].entries, 1))
		p.sizes[context].entries++
		at = anchor + 1
	}
}

// countLiterals makes entries of the bytes from at to end, which no table is to find.
func (p *parser) countLiterals(at, end uint32) {
	if p.contextMask == 0 {
		p.sizes[0].entries += end - at
		return
	}
	for _, context := range p.before[at:end] {
		p.sizes[context].entries++
	}
}
