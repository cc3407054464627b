package transform

import "github.com/plzw/plzw/lzw/internal/transform/finder"

// budget bounds the time that a block's search takes, whatever its bytes. Finds and trials are paid from it.
// The last of them may overdraw it, and then the search rests until the pieces that pass have made up for that.
type budget struct {
	opening  finder.Work // with which a block begins
	most     finder.Work // that can be saved up
	perKiB   finder.Work // earned by each KiB of the block
	perApart finder.Work // earned besides by each byte that is taken apart
}

// budgets holds each search's budget. Quick's is what a tar of programs and their source can
// waste for a tenth of its time. Thorough goes with levels that are ten times as slow.
var budgets = [...]budget{
	Quick:    {opening: 640 << 10, most: 1 << 20, perKiB: 128, perApart: 4},
	Thorough: {opening: 1 << 20, most: 8 << 20, perKiB: 4 << 10, perApart: 8},
}

// pricingWork returns the work of estimating the price of so many bytes.
func pricingWork(size int) finder.Work { return finder.Work(size * 3 / 8) }

func (s *searcher) earn(work finder.Work) { s.scene.Budget = min(s.scene.Budget+work, s.budget.most) }
