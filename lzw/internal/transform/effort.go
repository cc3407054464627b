package transform

import "github.com/plzw/plzw/lzw/internal/basics/piece"

// effort keeps a block's searches from taking long, whatever its bytes.
//
// Most data only looks like records or tables here and there, so each search that fails makes the next
// ones rarer. Data that keeps changing its layout may succeed again and again, so all draw on one credit.
type effort struct {
	// credit is in the time that the default level takes over a byte of text.
	credit  int
	reserve int // of the credit, for spans that have no layout yet
	pauses  [kinds]pause
	// refusal is a longer pause, for only the separator of the last long table that did not gain.
	refusal pause
	refused byte
	// doubtful says that the block has had a program, or a piece with nothing to find.
	// Records must then show a clear gain at a glance, until some have.
	doubtful bool
}

// pause is a stretch of the block in which something is not done.
type pause struct{ until, length int }

// maxPause is the most bytes that are passed over after searches have failed.
const maxPause = 512 << 10

func newEffort(blockSize int) effort {
	return effort{credit: min(blockSize, 2*piece.MaxSize) + 128<<10, reserve: min(blockSize/4, piece.MaxSize)}
}

// spare is like afford, for work that could only better a layout.
func (e *effort) spare(cost int) bool { return cost+e.reserve <= e.credit && e.afford(cost) }

// afford reports whether a cost is within the credit, and if so takes it.
func (e *effort) afford(cost int) bool {
	if cost > e.credit {
		return false
	}
	e.credit -= cost
	return true
}

// These are about what the steps of a search cost.
const sizesCost, perFieldCost = 8 << 10, 3 << 10

func cutCost(size int) int           { return min(2500*size, 40<<10+900*size) }
func trialCost(size, fields int) int { return size*3/4 + perFieldCost*fields }
func tableCost(size, fields int) int { return 3*min(size, 48<<10) + perFieldCost/2*fields }
