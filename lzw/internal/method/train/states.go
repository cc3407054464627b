package train

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/huffman"
	"github.com/plzw/plzw/lzw/internal/method/preset"
)

// The states are found as clusters are by k-means. The entries that are used most, such as
// the names of fields, each begin with a state of their own. Then, in turn, the codes are fitted to
// the steps in each state, and each entry moves to the state in which the steps after it cost least.

// These were tuned on log lines and JSON records.
const (
	maxStates = 64
	// An entry sets a state only if that saves more bits than this, since less may be chance.
	leastSaving = 16
	// moves is how often in a round the entries may move.
	moves = 2
	// seenWeight is how much more a symbol's use counts in the base codes than the chance that each gets.
	seenWeight = 4
	// A symbol that is rarer than one in 2^rarityLog is left to the escape, since no codeword is that long.
	rarityLog = 11
)

// tally counts the symbols in one state.
type tally [preset.Uses]preset.Counts

// chooseStates sets the model's codes, and the states of its entries.
func (l *lesson) chooseStates(m *preset.Model, count int, seed bool) {
	if seed {
		for i := range min(count-1, len(m.Entries)) {
			m.Entries[i].State = uint8(1 + i)
		}
	}
	for range min(count-1, moves) {
		l.moveEntries(m, l.tallies(m, count))
	}
	tallies := l.tallies(m, count)
	steps, literals := baseCounts(tallies)
	for number := range preset.Bands {
		l.bands[number]++
	}
	m.BaseSteps, m.BaseLiterals = preset.Fit(&steps), preset.Fit(&literals)
	m.Bands = preset.Fit(&l.bands)
	m.States = make([][preset.Uses]preset.Code, count)
	for i := range tallies {
		for use := range preset.Uses {
			base := &m.BaseSteps
			if use == preset.Literal {
				base = &m.BaseLiterals
			}
			m.States[i][use] = ownCode(&tallies[i][use], base)
		}
	}
}

// stateAfter returns the state that a step sets, or KeepState.
func stateAfter(s *step, m *preset.Model) uint8 {
	if s.Kind == preset.Whole {
		return m.Entries[s.Entry].State
	}
	return preset.KeepState
}

// inStates yields each step's number, and the state that it is in.
func (l *lesson) inStates(m *preset.Model) func(func(int, uint8) bool) {
	return func(yield func(int, uint8) bool) {
		state := uint8(0)
		for i := range l.steps {
			if l.steps[i].first {
				state = 0
			}
			if !yield(i, state) {
				return
			}
			if next := stateAfter(&l.steps[i], m); next != preset.KeepState {
				state = next
			}
		}
	}
}

func (l *lesson) literals(s *step) []byte {
	if s.Kind != preset.Run {
		return nil
	}
	return l.bytes[s.at:][:s.Length]
}

func (l *lesson) tallies(m *preset.Model, count int) []tally {
	tallies := make([]tally, count)
	for i, state := range l.inStates(m) {
		s := &l.steps[i]
		tallies[state][s.use][s.symbol]++
		for _, b := range l.literals(s) {
			tallies[state][preset.Literal][b]++
		}
	}
	return tallies
}

// baseCounts sums the states, and gives every symbol a chance.
func baseCounts(tallies []tally) (steps, literals preset.Counts) {
	for symbol := range preset.Escape {
		steps[symbol], literals[symbol] = 1, 1
		for i := range tallies {
			t := &tallies[i]
			steps[symbol] += seenWeight * (t[preset.AfterPhrase][symbol] + t[preset.AfterRun][symbol])
			literals[symbol] += seenWeight * t[preset.Literal][symbol]
		}
	}
	return steps, literals
}

func total(counts *preset.Counts) (sum uint32) {
	for _, count := range counts {
		sum += count
	}
	return sum
}

// ownCode returns a state's code, which is empty unless it saves more than it takes in the file.
func ownCode(counts *preset.Counts, base *preset.Code) preset.Code {
	const bitsToDescribe = 8 // a symbol
	kept, all := *counts, total(counts)
	kept[preset.Escape] = 1
	for symbol, count := range counts[:preset.Escape] {
		if count < max(2, all>>rarityLog) {
			kept[symbol], kept[preset.Escape] = 0, kept[preset.Escape]+count
		}
	}
	code, saved := preset.Fit(&kept), 0
	for symbol, count := range counts[:preset.Escape] {
		if code[symbol] > 0 {
			saved += int(count)*(int(base[symbol])-int(code[symbol])) - bitsToDescribe
		} else {
			saved -= int(count) * int(code[preset.Escape])
		}
	}
	if saved <= 0 {
		return preset.Code{}
	}
	return code
}

// costs holds a cost for each state, in units of 1/huffman.LogUnit of a bit. Two share a word, so that
// one addition serves both. A sample's steps cost too little for either to overflow.
type costs [maxStates / 2]uint64

func (c *costs) of(state int) int64 { return int64(uint32(c[state/2] >> (state % 2 * 32))) }

func (c *costs) add(other *costs) {
	for i := 0; i < len(c); i += 4 {
		to, from := (*[4]uint64)(c[i:]), (*[4]uint64)(other[i:])
		*to = [4]uint64{to[0] + from[0], to[1] + from[1], to[2] + from[2], to[3] + from[3]}
	}
}

// symbolCosts estimates each symbol's cost in each state. The base counts fill in for thin evidence.
func symbolCosts(tallies []tally) *[preset.Uses][preset.Escape]costs {
	const prior, scale = 16, 256
	all := new([preset.Uses][preset.Escape]costs)
	steps, literals := baseCounts(tallies)
	for use, base := range [...]*preset.Counts{&steps, &steps, &literals} {
		baseTotal := uint64(total(base))
		for state := range tallies {
			counts := &tallies[state][use]
			whole := huffman.Log2(total(counts)+prior) + huffman.Log2(scale)
			for symbol, count := range counts[:preset.Escape] {
				share := uint64(max(count, 1)-1)*scale + prior*scale*uint64(base[symbol])/baseTotal + 1
				cost := max(whole-huffman.Log2(uint32(min(share, 1<<31))), 0)
				all[use][symbol][state/2] |= uint64(cost) << (state % 2 * 32)
			}
		}
	}
	return all
}

// moveEntries gives each entry the state in which the steps up to the next change of state cost least,
// if that is clearly less than in the states that it found.
func (l *lesson) moveEntries(m *preset.Model, tallies []tally) {
	prices, states := symbolCosts(tallies), make([]uint8, len(l.steps))
	for i, state := range l.inStates(m) {
		states[i] = state
	}
	// These are summed over an entry's uses.
	sums := make([]struct {
		kept  int64
		moved [maxStates]int64
	}, len(m.Entries))
	var ahead costs
	for i := len(l.steps) - 1; i >= 0; i-- {
		s := &l.steps[i]
		if s.Kind == preset.Whole {
			sum := &sums[s.Entry]
			sum.kept += ahead.of(int(states[i]))
			for pair, both := range &ahead {
				sum.moved[2*pair] += int64(uint32(both))
				sum.moved[2*pair+1] += int64(both >> 32)
			}
		}
		if stateAfter(s, m) != preset.KeepState {
			ahead = costs{}
		}
		ahead.add(&prices[s.use][s.symbol])
		for _, b := range l.literals(s) {
			ahead.add(&prices[preset.Literal][b])
		}
		if s.first {
			ahead = costs{}
		}
	}
	for i := range m.Entries {
		moved := sums[i].moved[:len(tallies)]
		m.Entries[i].State = preset.KeepState
		if best := slices.Min(moved); sums[i].kept-best > leastSaving*huffman.LogUnit {
			m.Entries[i].State = uint8(slices.Index(moved, best))
		}
	}
}
