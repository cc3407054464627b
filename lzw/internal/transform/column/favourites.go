package column

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// Some columns have a few large errors again and again: a clock's steps, or the jumps
// at which its minutes roll over. Those are listed, and each error is a byte: its
// place in that list, or else the list's length, for one of the others.

const maxFavourites = 255

// favourites counts errors, in a table that keeps the first to come to each slot.
type favourites struct {
	slots [1024]struct {
		value int64
		count uint32
		place uint8
	}
	used []uint16
	list []int64
}

func favouriteSlot(e int64) uint64 { return uint64(e) * 0x9E3779B185EBCA87 >> 54 }

func (f *favourites) count(errors []int64) {
	for _, i := range f.used {
		f.slots[i].count = 0
	}
	f.used = f.used[:0]
	for _, e := range errors {
		i := favouriteSlot(e)
		if s := &f.slots[i]; s.count > 0 && s.value != e {
			i ^= 1
		}
		s := &f.slots[i]
		if s.count == 0 {
			s.value, f.used = e, append(f.used, uint16(i))
		}
		if s.value == e {
			s.count++
		}
	}
}

// price prices a sample of errors, and the list apart from them.
func (f *favourites) price(errors []int64) (price, list estimate.Price) {
	f.count(errors)
	length := func(e int64) estimate.Price { return estimate.Price(bits.Len64(zigzag(e))+2) * estimate.Bit }
	for _, e := range errors {
		price += length(e)
	}
	others := len(errors)
	for _, i := range f.used {
		if s := &f.slots[i]; s.count > 2 {
			asPlace := estimate.Log(len(errors)) - estimate.Log(int(s.count))
			price += estimate.Price(s.count) * (asPlace - length(s.value))
			others, list = others-int(s.count), list+2*length(s.value)
		}
	}
	return price + estimate.Price(others)*(estimate.Log(len(errors))-estimate.Log(others)), list
}

// split fills places, and f.list. It moves the other errors to the start of their slice, and returns them.
func (f *favourites) split(places []byte, errors []int64) (others []int64) {
	f.count(errors)
	for least := uint32(3); ; least += 1 + least/2 {
		f.list = f.list[:0]
		for _, i := range f.used {
			s := &f.slots[i]
			if s.place = uint8(len(f.list)); s.count >= least {
				f.list = append(f.list, s.value)
			} else {
				s.count = 0
			}
		}
		if len(f.list) <= maxFavourites {
			break
		}
	}
	others = errors[:0]
	for at, e := range errors {
		i := favouriteSlot(e)
		if s := &f.slots[i]; s.count == 0 || s.value != e {
			i ^= 1
		}
		if s := &f.slots[i]; s.count > 0 && s.value == e {
			places[at] = s.place
		} else {
			places[at], others = byte(len(f.list)), append(others, e)
		}
	}
	return others
}
