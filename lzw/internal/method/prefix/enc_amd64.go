//go:build !purego

package prefix

func (p fastParser) find(at, stop uint32) (count int, next uint32) {
	if !useAVX2 {
		return p.findGo(at, stop)
	}
	return findAVX2(p.parser, at, stop)
}

func (p *lazyParser) find(at, stop uint32) (count int, next uint32) {
	if !useAVX2 {
		return p.findGo(at, stop)
	}
	return findLazilyAVX2(p.parser, at, stop)
}

func (b *foundBatch) sortSteps(count int) (runs, extensions, resumes int, escapes bool) {
	if !useAVX2 {
		return b.sortStepsGo(count)
	}
	for i := count; i < count+vector; i++ { // The last vector's spare lanes go into no sequence.
		b.kinds[i] = uint32(proven)
		b.runs[i], b.numbers[i] = 0, 0
	}
	return sortStepsAVX2(b, count)
}

func (d *dictionary) findEntries(c *candidates, at, minLength, end uint32) (count int, matched uint32) {
	if !useAVX2 {
		return d.findEntriesGo(c, at, minLength, end)
	}
	return findEntriesAVX2(d, c, at, minLength, end)
}

//go:noescape
func findAVX2(p *parser, at, stop uint32) (count int, next uint32)

// findLazilyAVX2 also prefetches for what the parser is likely to read next.
//
//go:noescape
func findLazilyAVX2(p *parser, at, stop uint32) (count int, next uint32)

//go:noescape
func sortStepsAVX2(b *foundBatch, count int) (runs, extensions, resumes int, escapes bool)

// findEntriesAVX2 also prefetches for the searches that are likely to follow.
//
//go:noescape
func findEntriesAVX2(d *dictionary, c *candidates, at, minLength, end uint32) (count int, matched uint32)
