//go:build !purego

package prefix

func (p *fastParser) find(at, stop uint32) (count int, next uint32) {
	if !useAVX2 {
		return p.findGo(at, stop)
	}
	return findAVX2(p.parser, &p.batch, at, stop)
}

func (d *dictionary) findEntries(c *candidates, at, minLength, end uint32) (count int, matched uint32) {
	if !useAVX2 || !d.vectorBuckets {
		return d.findEntriesGo(c, at, minLength, end)
	}
	return findEntriesAVX2(d, c, at, minLength, end)
}

func (d *dictionary) findProven(c *candidates, at, shortest, longest uint32) (count int) {
	if useAVX2 {
		count = findProvenBMI2(d, c, at, shortest, min(longest, shortPhrase))
		if longest <= shortPhrase {
			return count
		}
		shortest = max(shortest, shortPhrase+1)
	}
	return d.findProvenGo(c, count, at, shortest, longest)
}

func (d *dictionary) insertEntry(s slot, length uint32) {
	if useAVX2 && d.vectorBuckets {
		insertEntryAVX2(d, s, length)
	} else {
		d.insertEntryGo(s, length)
	}
}

//go:noescape
func findAVX2(p *parser, batch *[fastBatch]foundPhrase, at, stop uint32) (count int, next uint32)

// findEntriesAVX2 also prefetches for the searches that are likely to follow.
//
//go:noescape
func findEntriesAVX2(d *dictionary, c *candidates, at, minLength, end uint32) (count int, matched uint32)

// findProvenBMI2 takes lengths up to shortPhrase.
//
//go:noescape
func findProvenBMI2(d *dictionary, c *candidates, at, shortest, longest uint32) int

//go:noescape
func insertEntryAVX2(d *dictionary, s slot, length uint32)
