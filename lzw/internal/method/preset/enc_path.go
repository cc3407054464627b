package preset

import (
	"math"
	"slices"
)

// arrival is the cheapest way known to reach a place, of those that end in a phrase or of those that end in a run.
type arrival struct {
	Step // the last one
	context
	price    int32 // of all the steps, in bits
	afterRun bool  // a run comes before the Step
}

// parseByPath finds the cheapest series of steps, as a shortest path over the places of the piece.
func (e *Encoder) parseByPath(start uint32) {
	size, known := e.end-start, uint32(len(e.tables.text))
	e.path = slices.Grow(e.path[:0], int(size+1))[:size+1]
	for i := range e.path {
		e.path[i][AfterPhrase].price, e.path[i][AfterRun].price = math.MaxInt32, math.MaxInt32
	}
	e.path[0][AfterPhrase] = arrival{context: e.context}
	for at := start; at < e.end; {
		ways, next := &e.path[at-start], at+1
		e.extendRuns(ways, &e.path[next-start][AfterRun], e.block[at])
		use := cheaper(ways)
		from := &ways[use]
		offers := e.offers(at, 0, &from.context, &e.tables.states[from.state][use])
		for _, o := range offers {
			// A phrase is also tried a few bytes shorter, where a better one may begin.
			const mostCut = 6
			code := &e.tables.states[from.state][use]
			for cut := 0; ; cut++ {
				if to := &e.path[at-start+o.Length][AfterPhrase]; from.price+o.price < to.price {
					*to = arrival{o.Step, from.context, from.price + o.price, use == AfterRun}
					to.follow(o.Step, known+at, e.tables.entries)
				}
				if o.Kind == Whole || cut == mostCut || o.Length == shapes[o.Kind].least {
					break
				}
				o.price += code.price(e.tables.lengthCost(o.Kind, o.Length-1)) -
					code.price(e.tables.lengthCost(o.Kind, o.Length))
				o.Length--
			}
			// Searching all through a long phrase would take quadratic time.
			if o.Length > 4*longEnough && (next == at+1 || at+o.Length < next) {
				next = at + o.Length
			}
		}
		e.rememberTail(at, next)
		at = next
	}
	for at, use := size, cheaper(&e.path[size]); at > 0; {
		last := &e.path[at][use]
		e.steps = append(e.steps, last.Step)
		at, use = at-last.Length, AfterPhrase
		if last.afterRun {
			use = AfterRun
		}
	}
	slices.Reverse(e.steps)
}

func cheaper(ways *[2]arrival) Use {
	if ways[AfterRun].price < ways[AfterPhrase].price {
		return AfterRun
	}
	return AfterPhrase
}

// extendRuns arrives at the next place with a literal, which begins a run or lengthens one.
func (e *Encoder) extendRuns(ways *[2]arrival, to *arrival, literal byte) {
	for use, from := range ways {
		if from.price == math.MaxInt32 {
			continue
		}
		codes, run := &e.tables.states[from.state], uint32(1)
		if Use(use) == AfterRun {
			from.price, run = from.price-codes[AfterPhrase].price(e.tables.lengthCost(Run, from.Length)), from.Length+1
		}
		price := from.price + codes[AfterPhrase].price(e.tables.lengthCost(Run, run)) + codes[Literal].bits(literal)
		if price < to.price {
			*to = arrival{Step: Step{Kind: Run, Length: run}, context: from.context, price: price}
		}
	}
}
