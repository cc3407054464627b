package prefix

import "slices"

// fastParser resumes the latest source if it can, or else takes the entry that
// one hash table offers. It uses neither the other sources nor the proven list.
//
// It finds a batch of phrases, and then writes them. Finding waits on memory and
// on mispredicted branches, so its loop does nothing else. Writing has hardly a branch.
type fastParser struct {
	*parser
	batch [fastBatch]foundPhrase
}

const fastBatch = 256

// foundPhrase is a step that is still to be written.
type foundPhrase struct {
	item   slot // It has no length if the phrase resumes the latest source.
	own    slot // the phrase's own entry
	length uint32
	run    uint32 // filled in with the literals
}

// parse cuts steps from a place up to stop or beyond, and returns where they end.
func (p *fastParser) parse(at, stop uint32) uint32 {
	for at < stop {
		count, next := p.find(at, stop)
		p.writeLiterals(p.batch[:count], at, next)
		p.writePhrases(p.batch[:count])
		at = next
	}
	return at
}

// findGo fills the batch, or gets to stop, and returns where it has got to. Every
// place that it searches goes into the table.
func (p *fastParser) findGo(at, stop uint32) (count int, next uint32) {
	text, t, number, runStart := p.text, &p.tables[0], p.sizes[0].entries, at
	for at < stop && count < fastBatch {
		word := text.word(at)
		h := hashWord(word & t.firstMask)
		own := t.slot(h)
		item, length := *own, uint32(0)
		*own = makeSlot(at, number, 1) | h.tag()
		switch source := at - p.sources[0]; {
		case uint32(text.word(source)) == uint32(word):
			item, length = 0, text.matchLength(source, at, p.end)
		case h.hits(item) != 0:
			length = text.matchLength(item.start(), at, p.end)
			if length < max(p.entryLength(item), p.shortest) {
				at, number = at+1, number+1
				continue
			}
			p.sources[0] = at - item.start()
		default:
			skipped := min(stride(at-runStart, h), p.end-at)
			at, number = at+skipped, number+skipped
			continue
		}
		if length >= longItem {
			p.longLengths[at/128] = length
		}
		*own = makeSlot(at, number, length) | h.tag()
		p.batch[count] = foundPhrase{item: item, own: *own, length: length}
		at, number, count = at+length, number+1, count+1
		runStart = at
	}
	p.sizes[0].entries = number
	return count, at
}

// writeLiterals writes those around the batch's phrases, from at to end.
func (p *fastParser) writeLiterals(batch []foundPhrase, at, end uint32) {
	const wide = 32 // Moving a fixed size is quicker than moving the right one.
	text, literals := p.before[1:], slices.Grow(p.steps.sequences[literalSequence], int(end-at)+wide)
	used, all := uint(len(literals)), literals[:cap(literals)]
	for i := range batch {
		f := &batch[i]
		f.run = f.own.start() - at
		for done := uint(0); ; done += wide {
			to, from := used+done, uint(at)+done
			*(*[wide / 2]byte)(all[to : to+wide : to+wide]) = [wide / 2]byte(text[from : from+wide : from+wide])
			*(*[wide / 2]byte)(all[to+wide/2 : to+wide : to+wide]) = [wide / 2]byte(text[from+wide/2 : from+wide : from+wide])
			if done+wide >= uint(f.run) {
				break
			}
		}
		used, at = used+uint(f.run), f.own.start()+f.length
	}
	if len(batch) > 0 {
		batch[0].run += p.run
		p.run = 0
	}
	p.steps.sequences[literalSequence], p.run = append(all[:used], text[at:end]...), p.run+end-at
}

// writePhrases writes the rest of the batch's steps. It stores each number in
// every sequence that might want it, and then counts it in or not.
func (p *fastParser) writePhrases(batch []foundPhrase) {
	var symbols, runs, extensions, resumes [fastBatch]byte
	var tails, sizes [fastBatch]uint32
	var runCount, resumeCount, all uint32
	for i := range batch {
		f, step := &batch[i], uint32(i)%fastBatch
		resumed, count := below(f.item.length(), 1), f.own.number()
		age := count - 1 - f.item.number()
		band, youngest, size := bandOf(age, count)
		symbols[step] = byte(runClass(f.run)<<tierBits | (firstEntryTier+band)&^uint32(resumed))
		tails[step], sizes[step] = (age-youngest)&^uint32(resumed), choose(resumed, 1, size)

		runs[runCount%fastBatch] = byte(f.run - longRun)
		extensions[(step-resumeCount)%fastBatch] = byte(f.length - f.item.length())
		resumes[resumeCount%fastBatch] = byte(f.length - 1)
		runCount, resumeCount = runCount+1+uint32(below(f.run, longRun)), resumeCount-uint32(resumed)
		all |= (f.run | f.length) + 1
	}
	s := &p.steps
	s.tails, s.sizes = append(s.tails, tails[:len(batch)]...), append(s.sizes, sizes[:len(batch)]...)
	s.addAll(symbolSequence, symbols[:len(batch)])
	if all <= escape {
		s.addAll(runSequence, runs[:runCount])
		s.addAll(extensionSequence, extensions[:len(batch)-int(resumeCount)])
		s.addAll(resumeSequence, resumes[:resumeCount])
		return
	}
	// A number may not have fitted in its byte.
	for _, f := range batch {
		if f.run >= longRun {
			s.addNumber(runSequence, f.run-longRun)
		}
		if f.item == 0 {
			s.addNumber(resumeSequence, f.length-1)
		} else {
			s.addNumber(extensionSequence, f.length-p.entryLength(f.item))
		}
	}
}
