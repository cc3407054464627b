package prefix

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// The parsers find a batch of phrases, and then write them.
// Finding waits on memory and on mispredicted branches, so its loop does little
// else. Writing has hardly a branch.

const phraseBatch = 256

// foundBatch holds phrases on their way into the sequences. Each column has room for a vector past its end.
type foundBatch struct {
	// A parser fills in these:
	starts, lengths, kinds foundColumn
	numbers                foundColumn // for the extensions or the resumed lengths
	ages, listSizes        foundColumn // of the items
	// gatherLiterals and sortSteps work out these:
	runs, tails, sizes                     foundColumn
	symbols, longRuns, extensions, resumes [phraseBatch + 8]byte
}

type foundColumn [phraseBatch + 8]uint32

// note makes a phrase the batch's i'th. Its number is its length beyond base.
func (b *foundBatch) note(i uint8, at uint32, m match, base, listSize uint32) {
	b.starts[i], b.lengths[i] = at, m.length
	b.kinds[i], b.numbers[i] = uint32(m.kind), m.length-base
	b.ages[i], b.listSizes[i] = listSize-1-m.item.number(), listSize
}

// take makes a phrase the batch's i'th, and updates the sources and the lists' sizes.
// h is its provenHash, if it is not long. Which list it comes from cannot be
// predicted, so it chooses with masks. The caller puts its entry into the tables.
func (p *parser) take(i uint8, at uint32, m match, h hash) {
	sizes, isProven := &p.sizes[p.context(at)], below(uint32(entry), uint32(m.kind))
	listSize := choose(isProven, sizes.proven, sizes.entries)
	sizes.entries++
	p.strideFrom = at + m.length
	if m.length >= longItem {
		p.longLengths[at/128] = m.length
	}
	if m.kind < entry {
		p.batch.note(i, at, m, 1, listSize)
		p.sources.use(m.kind, p.sources[m.kind])
		return
	}
	p.batch.note(i, at, m, p.entryLength(m.item), listSize)
	p.sources.use(entry, at-m.item.start())
	joins := ^isProven | below(listSize>>rejoinBands, listSize-m.item.number())
	own := p.proven.slot(h)
	*own = choose(joins&below(m.length, longItem), makeSlot(at, sizes.proven, m.length)|h.tag(), *own)
	sizes.proven -= uint32(joins)
}

// writeBatch writes the batch's first count phrases, and the literals around them from at to end.
func (p *parser) writeBatch(count int, at, end uint32) {
	b, s := &p.batch, &p.steps
	literals := slices.Grow(s.sequences[literalSequence], int(end-at)+piece.Slack)
	used, at := b.gatherLiterals(count, literals[len(literals):cap(literals)], p.before[1:], at)
	s.sequences[literalSequence] = append(literals[:len(literals)+used], p.before[1+at:1+end]...)
	if count > 0 {
		b.runs[0], p.run = b.runs[0]+p.run, 0
	}
	p.run += end - at

	runs, extensions, resumes, escapes := b.sortSteps(count)
	s.tails, s.sizes = append(s.tails, b.tails[:count]...), append(s.sizes, b.sizes[:count]...)
	s.addAll(symbolSequence, b.symbols[:count])
	if !escapes {
		s.addAll(runSequence, b.longRuns[:runs])
		s.addAll(extensionSequence, b.extensions[:extensions])
		s.addAll(resumeSequence, b.resumes[:resumes])
		return
	}
	for i := range count {
		if b.runs[i] >= longRun {
			s.addNumber(runSequence, b.runs[i]-longRun)
		}
		if k := kind(b.kinds[i]); k < entry {
			s.addNumber(resumeSequence, b.numbers[i])
		} else if k == entry {
			s.addNumber(extensionSequence, b.numbers[i])
		}
	}
}

// gatherLiterals copies the runs before the phrases, from a place in text on. It
// returns their total size, and the last phrase's end. Both slices have Slack.
func (b *foundBatch) gatherLiterals(count int, literals, text []byte, at uint32) (used int, end uint32) {
	const wide = 16 // Moving a fixed size is quicker than moving the right one.
	for i := range min(count, phraseBatch) {
		run := b.starts[i] - at
		*(*[wide]byte)(literals[used : used+wide]) = [wide]byte(text[at : at+wide])
		if run > wide {
			copy(literals[used:], text[at:at+run])
		}
		b.runs[i] = run
		used, at = used+int(run), b.starts[i]+b.lengths[i]
	}
	return used, at
}

// sortStepsGo sorts the steps into the batch's share of each sequence, and returns the sizes
// of three. It stores each number in every one that might want it, and then counts it in or
// not. If a number may need the escape, it says so, and those three are of no use.
func (b *foundBatch) sortStepsGo(count int) (runs, extensions, resumes int, escapes bool) {
	all := uint32(0)
	for i := range min(count, phraseBatch) {
		k, run := b.kinds[i], b.runs[i]
		number := b.numbers[i]
		isResume, isProven := below(k, uint32(entry)), below(uint32(entry), k)
		band, youngest, size := bandOf(b.ages[i], b.listSizes[i])
		tier := choose(isResume, k, firstEntryTier+bands&uint32(isProven)+band)
		b.symbols[i] = byte(runClass(run)<<tierBits + tier)
		b.tails[i], b.sizes[i] = choose(isResume, 0, b.ages[i]-youngest), choose(isResume, 1, size)

		b.longRuns[uint8(runs)] = byte(run - longRun)
		b.extensions[uint8(extensions)], b.resumes[uint8(resumes)] = byte(number), byte(number)
		runs += 1 + int(below(run, longRun))
		extensions, resumes = extensions+1+int(isResume|isProven), resumes-int(isResume)
		all |= (run | number) + 1
	}
	return runs, extensions, resumes, all > escape
}
