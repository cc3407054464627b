//go:build !amd64 || purego

package prefix

func (p fastParser) find(at, stop uint32) (count int, next uint32) { return p.findGo(at, stop) }

func (p *lazyParser) find(at, stop uint32) (count int, next uint32) { return p.findGo(at, stop) }

func (b *foundBatch) sortSteps(count int) (runs, extensions, resumes int, escapes bool) {
	return b.sortStepsGo(count)
}

func (d *dictionary) findEntries(c *candidates, at, minLength, end uint32) (count int, matched uint32) {
	return d.findEntriesGo(c, at, minLength, end)
}
