package column

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// MaxRow is the most values in a row of a grid.
const MaxRow = 1 << 16

// RowFinder looks for the length of a grid's rows. The zero value is ready.
//
// Where one row of an image rises, the next mostly does too. So it keeps one bit
// for each value, whether that is above a recent one, and compares those bits with
// themselves at every distance, 64 at a time.
type RowFinder struct {
	rises []uint64
}

// Find returns the likeliest length of a row, or 0 if none stands out.
func (f *RowFinder) Find(values []int64) int {
	const (
		shortest   = 8
		firstLook  = 16 // words
		candidates = 8
	)
	f.rises = memory.Scratch(f.rises, max(len(values)-2, 0)/64)
	for w := range f.rises {
		var word uint64
		v := (*[66]int64)(values[64*w:])
		for i := range 64 {
			word = word>>1 | uint64(v[i]-v[i+2])&(1<<63)
		}
		f.rises[w] = word
	}
	longest := min(len(values)/3, MaxRow, 1<<14)
	room := len(f.rises) - longest/64 - 2
	if room < firstLook {
		return 0
	}

	// A few words rank all the distances. Each is the busiest of its share of the column.
	var places [firstLook]int
	for i := range places {
		places[i] = i * room / firstLook
		for w := places[i]; w < (i+1)*room/firstLook; w++ {
			if balance(f.rises[w]) > balance(f.rises[places[i]]) {
				places[i] = w
			}
		}
	}
	var best [candidates]struct{ row, differ int }
	for i := range best {
		best[i].differ = 64 * firstLook
	}
	for base := 0; base < longest; base += 64 {
		var differ [64]int
		for _, w := range places {
			word := f.rises[w]
			low, high := f.rises[w+base/64], f.rises[w+base/64+1]
			for shift := range differ {
				differ[shift] += bits.OnesCount64(word ^ low)
				low, high = low>>1|high<<63, high>>1
			}
		}
		for shift, d := range differ {
			for i := candidates - 1; i >= 0 && d < best[i].differ && base+shift >= shortest; i-- {
				copy(best[i+1:], best[i:i+1])
				best[i].row, best[i].differ = base+shift, d
			}
		}
	}

	// All the words decide among the best, which must beat a distance that has nothing to it.
	row, least := 0, f.differ(longest*5/8+3, room)*31/32
	for _, b := range best {
		if d := f.differ(b.row, room); d < least && b.row >= shortest {
			row, least = b.row, d
		}
	}
	// Rows that are much alike make a multiple of their length as good as itself.
	for k := min(row/shortest, 16); k > 1; k-- {
		if row%k == 0 && f.differ(row/k, room) < least+least/16 {
			return row / k
		}
	}
	return row
}

// balance is greatest for a word with as many rises as not.
func balance(word uint64) int { return min(bits.OnesCount64(word), bits.OnesCount64(^word), 24) }

// differ counts the bits of the first words that are not like those a row later.
func (f *RowFinder) differ(row, words int) (count int) {
	later, shift := f.rises[row/64:], uint(row%64)
	for w, word := range f.rises[:words] {
		count += bits.OnesCount64(word ^ (later[w]>>shift | later[w+1]<<(64-shift)))
	}
	return count
}
