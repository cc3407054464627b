//go:build !amd64 || purego

package prefix

func (p fastParser) find(at, stop uint32) (count int, next uint32) { return p.findGo(at, stop) }

func (p *lazyParser) find(at, stop uint32) (count int, next uint32) { return p.findGo(at, stop) }

func (b *foundBatch) gatherLiterals(count int, literals, text []byte, at uint32) (used int, end uint32) {
	return b.gatherLiteralsGo(count, literals, text, at)
}

func (b *foundBatch) sortSteps(count int) (runs, extensions, resumes int, escapes bool) {
	return b.sortStepsGo(count)
}

func (d *dictionary) findEntries(c *candidates, at, minLength, end uint32) (count int, matched uint32) {
	return d.findEntriesGo(c, at, minLength, end)
}

func (d *dictionary) findProven(c *candidates, at, shortest, longest uint32) int {
	return d.findProvenGo(c, at, shortest, longest)
}

func (d *dictionary) insertEntry(s slot, length uint32) { d.insertEntryGo(s, length) }
