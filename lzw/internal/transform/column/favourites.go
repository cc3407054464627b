package column

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// Some columns have a few large errors again and again: a clock's steps, or the jumps
// at which its minutes roll over. Those are listed, and each error is a byte: its
// place in that list, or else the list's length, for one of the others.

const (
	maxFavourites = 255
	// Favourites are chosen from the first maxTallied different errors, and occur leastTimes or more.
	maxTallied, leastTimes = 1024, 3
)

func (t *Tally) countAll(errors []int64) {
	t.Reset(min(len(errors), maxTallied))
	for _, e := range errors {
		t.Add(e)
	}
}

// PriceFavourites prices a sample of errors as places in a list of favourites, and that list apart from them.
func (t *Tally) PriceFavourites(errors []int64) (price, list estimate.Price) {
	t.countAll(errors)
	length := func(e int64) estimate.Price { return estimate.Price(bits.Len64(zigzag(e))+2) * estimate.Bit }
	for _, e := range errors {
		price += length(e)
	}
	others := len(errors)
	for place, count := range t.Counts {
		if count >= leastTimes {
			price += estimate.Price(count) * (estimate.Log(len(errors)) - estimate.Log(count) - length(t.Values[place]))
			others, list = others-count, list+2*length(t.Values[place])
		}
	}
	return price + estimate.Price(others)*(estimate.Log(len(errors))-estimate.Log(others)), list
}

// writeFavourites changes errors.
func (w *Writer) writeFavourites(errors []int64) {
	t := &w.fitter.tally
	t.countAll(errors)
	var room [maxTallied]int64
	list := room[:0]
	for least := leastTimes; least == leastTimes || len(list) > maxFavourites; least += 1 + least/2 {
		list = list[:0]
		for place, count := range t.Counts {
			if count >= least {
				list = append(list, t.Values[place])
			}
		}
	}
	// A favourite that collides is left out, so the list is that of the tally, which takes no more.
	t.countAll(list)
	list, t.limit = t.Values, len(t.Values)
	w.Side.Flat(len(list), maxFavourites+1)
	for _, e := range list {
		writeSigned(&w.Side, e)
	}
	w.places = memory.Scratch(w.places, len(errors))
	others := errors[:0]
	for at, e := range errors {
		place := t.Add(e)
		if place < 0 {
			place, others = len(list), append(others, e)
		}
		w.places[at] = byte(place)
	}
	w.Side.Flat(len(others), len(errors)+1)
	w.writeTokens(others, 0)
	w.Bytes(w.places, false)
}
