package huffman

const (
	firstReview = 64
	lastReview  = 2048 // the most symbols between two reviews
	// trendMemory is the total at which the counts are halved.
	trendMemory = 8192
)

// trend follows the symbols of short sequences, to predict those to come.
type trend struct {
	counts     Counts
	total      int
	nextReview int
}

// reviewDue notes that more symbols have been counted, and reports whether it
// is time to weigh a new code. Reviews are rare, so a flush stays quick.
func (t *trend) reviewDue(more int) bool {
	t.total += more
	if t.total < max(t.nextReview, firstReview) {
		return false
	}
	if t.total >= trendMemory {
		for symbol, count := range t.counts {
			t.counts[symbol] = (count + 1) / 2
		}
		t.total /= 2
	}
	t.nextReview = t.total + min(t.total, lastReview)
	return true
}

// code returns a code for the trend, with a codeword for every symbol. The
// built-in code weighs in as 64 symbols would.
func (t *trend) code(builtIn *Lengths) Lengths {
	var weights Counts
	for symbol, count := range t.counts {
		weights[symbol] = count*(codeSpace/64) + codeSpace>>builtIn[symbol]
	}
	return fit(&weights)
}
