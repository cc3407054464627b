package train

import (
	"container/heap"
	"context"
	"encoding/binary"
	"math/bits"
	"slices"
)

// The text is chosen as in the COVER algorithm of Liao, Petri, Moffat and Wirth: a stretch is worth the
// sum over its grams, or strings of a few bytes, of how many other samples have them. Once a gram is in
// the text, it is worth nothing more.

// These were tuned on log lines and JSON records.
const (
	gramSize      = 8
	candidateSize = 192
	// A chosen stretch grows by growth bytes at a time, while those are worth 1/growthRatio as much or more.
	growth, growthRatio, longestStretch = 16, 4, 4096
	// A density that has fallen by less than one part in hardly is still taken to be the best.
	hardly = 16
	// The census has from 2^minCellsLog to 2^maxCellsLog cells, and counts up to mostSamples in each.
	minCellsLog, maxCellsLog, mostSamples = 12, 22, 1 << 15
	// The ranking goes by one gram in n+1 for n MiB of samples, and by at least one in sparsest.
	sparsest = 8
)

// census counts the samples that hold each gram, by the gram's hash.
type census struct {
	bytes   []byte
	cells   []cell
	shift   uint8
	visit   uint16
	scratch []uint32
}

type cell struct {
	count uint16
	visit uint16 // the last in which the gram was seen, so that it counts once in each
}

func (c *census) hash(at int) uint32 {
	return uint32(binary.LittleEndian.Uint64(c.bytes[at:at+gramSize]) * 0x9E3779B97F4A7C15 >> (c.shift & 63))
}

func (c *census) cell(at int) *cell { return &c.cells[c.hash(at)] }

func takeCensus(ctx context.Context, s samples) *census {
	width := min(max(bits.Len(uint(len(s.bytes)))+1, minCellsLog), maxCellsLog)
	c := &census{bytes: s.bytes, cells: make([]cell, 1<<width), shift: uint8(64 - width)}
	for _, sample := range s.stretches {
		if ctx.Err() != nil {
			break
		}
		c.beginVisit()
		for at := sample.start; at <= sample.end-gramSize; at++ {
			cell := c.cell(at)
			count := cell.count
			if cell.visit != c.visit {
				count++
			}
			cell.count, cell.visit = min(count, mostSamples), c.visit
		}
	}
	return c
}

func (c *census) beginVisit() { c.visit = max(c.visit+1, 1) }

// appendGrams appends those hashes of the grams that start in a stretch which are below a limit.
func (c *census) appendGrams(grams []uint32, s stretch, limit uint32) []uint32 {
	count := len(grams)
	grams = slices.Grow(grams, s.size())[:count+s.size()]
	for at := s.start; at < s.end; at++ {
		hash := c.hash(at)
		grams[count] = hash
		count += int((hash - limit) >> 31) // A branch would be a coin toss.
	}
	return grams[:count]
}

// density returns what the grams of size bytes are worth for each byte, in 256ths.
func (c *census) density(grams []uint32, size int) int {
	c.beginVisit()
	sum := int64(0)
	for _, hash := range grams {
		cell := &c.cells[hash]
		others := max(int64(cell.count)-1, 0)
		if cell.visit == c.visit {
			others = 0
		}
		sum, cell.visit = sum+others, c.visit
	}
	return int(sum << 8 / int64(size))
}

func (c *census) exactDensity(s stretch) int {
	c.scratch = c.appendGrams(c.scratch[:0], s, uint32(len(c.cells)))
	return c.density(c.scratch, max(s.size(), 1))
}

// candidate is a stretch of a sample. Its stretches are the places where grams start.
type candidate struct {
	stretch
	sample stretch
	grams  stretch // in the list of all the candidates' grams
}

// ranking is a candidate's number, and its density when that was last worked out.
type ranking struct{ density, number int32 }

// rankings is a heap, with the densest on top.
type rankings []ranking

func (h rankings) Len() int           { return len(h) }
func (h rankings) Less(i, j int) bool { return h[i].density > h[j].density }
func (h rankings) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (*rankings) Push(any)            {}
func (h *rankings) Pop() any          { *h = (*h)[:len(*h)-1]; return nil }

// chooseText returns up to size bytes, the best first, and where in the samples each came from.
func chooseText(ctx context.Context, s samples, size int) (text []byte, origins []int32) {
	c := takeCensus(ctx, s)
	// Where samples are plenty, a share of the grams ranks the candidates as well as all would.
	limit := uint32(len(c.cells) / min(1+len(s.bytes)>>20, sparsest))
	var all []candidate
	grams := make([]uint32, 0, len(s.bytes)/(len(c.cells)/int(limit))*9/8+candidateSize)
	for _, sample := range s.stretches {
		if ctx.Err() != nil {
			break
		}
		sample.end -= gramSize - 1
		for parts, start := (sample.size()+candidateSize-1)/candidateSize, sample.start; parts > 0; parts-- {
			part, first := stretch{start, start + (sample.end-start)/parts}, len(grams)
			grams = c.appendGrams(grams, part, limit)
			all, start = append(all, candidate{part, sample, stretch{first, len(grams)}}), part.end
		}
	}
	density := func(k *candidate) int32 { return int32(c.density(grams[k.grams.start:k.grams.end], k.size()+gramSize)) }
	queue := make(rankings, len(all))
	for i := range all {
		queue[i] = ranking{density(&all[i]), int32(i)}
	}
	heap.Init(&queue)
	// A stretch's worth only falls, so one that has hardly fallen when it is worked out again is the best.
	for len(text) < size && len(queue) > 0 && queue[0].density > 0 && ctx.Err() == nil {
		top, stale := &all[queue[0].number], queue[0].density
		queue[0].density = density(top)
		if queue[0].density < stale-stale/hardly {
			heap.Fix(&queue, 0)
			continue
		}
		heap.Pop(&queue)
		taken := c.take(top)
		for at := taken.start; at < taken.end+gramSize-1 && len(text) < size; at++ {
			text, origins = append(text, s.bytes[at]), append(origins, int32(at))
		}
	}
	return text, origins
}

// take fits a candidate's ends to what is worth having, and marks its grams as being in the text.
func (c *census) take(chosen *candidate) stretch {
	s, least := chosen.stretch, max(c.exactDensity(chosen.stretch)/growthRatio, 1)
	grows := func(more stretch) bool { return s.size() < longestStretch && c.exactDensity(more) >= least }
	after := func() stretch { return stretch{s.end, min(s.end+growth, chosen.sample.end)} }
	before := func() stretch { return stretch{max(s.start-growth, chosen.sample.start), s.start} }
	for grows(after()) {
		s.end = after().end
	}
	for grows(before()) {
		s.start = before().start
	}
	for s.size() > 1 && c.cell(s.start).count <= 1 {
		s.start++
	}
	for s.size() > 1 && c.cell(s.end-1).count <= 1 {
		s.end--
	}
	for at := s.start; at < s.end; at++ {
		c.cell(at).count = 0
	}
	return s
}
