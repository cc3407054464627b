package preset

import (
	"fmt"
	"hash/crc32"
	"sync"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// The limits of the format.
const (
	// MaxSize is the most bytes of a dictionary's text. It leaves as many for a block that continues it.
	MaxSize   = piece.MaxBlockSize / 2
	MaxStates = 255
	MaxEntry  = MaxText - 1 // bytes
)

// KeepState is the State of an entry that leaves the state as it is.
const KeepState = MaxStates

// Entry is a phrase of the dictionary's text that a step can name whole.
type Entry struct {
	Start  uint32
	Length uint16
	State  uint8 // that follows it
}

// Use says what a code is used for.
type Use uint8

// The uses. A state has a code for each.
const (
	AfterPhrase Use = iota // a step's symbol, at a piece's start or after a phrase
	AfterRun               // a step's symbol, after a run
	Literal
	Uses
)

// Model is all that a dictionary's file says.
type Model struct {
	Text    []byte
	Entries []Entry // the most used first
	// These have no Escape, and a codeword for every other symbol, or for every band.
	BaseSteps, BaseLiterals, Bands Code
	States                         [][Uses]Code // a block begins in the first
}

// Dictionary is a Model, and the tables that coding with it takes. It is safe for concurrent use.
type Dictionary struct {
	Model
	ID    uint16 // by which a stream names it; never 0
	tiers [256]tier
	// Each side's tables are built when it first needs them.
	decoding func() *decodingTables
	encoding func() *encodingTables
}

// New returns the dictionary of a sound model, which must not change afterwards. It has no ID.
func New(m Model) *Dictionary {
	d := &Dictionary{Model: m, tiers: tiers}
	d.Text = append(make([]byte, 0, len(m.Text)+piece.Slack), m.Text...)
	for symbol := int(firstSymbols[Whole]); symbol < len(tiers); symbol++ {
		t, count := &d.tiers[symbol], uint32(len(m.Entries))
		t.size = min(t.size, count-min(t.first, count))
	}
	d.decoding, d.encoding = sync.OnceValue(d.newDecodingTables), sync.OnceValue(d.newEncodingTables)
	return d
}

// Size returns that of the text, or 0 for no dictionary.
func (d *Dictionary) Size() int {
	if d == nil {
		return 0
	}
	return len(d.Text)
}

// Load returns the dictionary in a file, which may be a trained one or any other bytes.
func Load(file []byte) (*Dictionary, error) {
	var m Model
	switch {
	case isTrained(file):
		if err := m.parse(file); err != nil {
			return nil, fmt.Errorf("lzw: invalid dictionary: %w", err)
		}
		file = file[:len(file)-checkSize]
	case len(file) == 0:
		return nil, fmt.Errorf("lzw: invalid dictionary: %w", errEmpty)
	default:
		file = file[max(len(file)-MaxSize, 0):]
		m = Plain(file)
	}
	d := New(m)
	d.ID = uint16(1 + checksum(file)%0xFFFF)
	return d, nil
}

func checksum(data []byte) uint32 { return crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)) }

// plainWeights says how likely each kind of step is with a plain dictionary.
var plainWeights = [kindCount]uint32{Run: 8192, Excerpt: 8192, Repeat: 4096, ResumeLatest: 1024, ResumeEarlier: 256}

// Plain returns the model that the format gives to a text that was not trained.
func Plain(text []byte) Model {
	var literals, steps, afterRun, bands Counts
	for _, b := range text {
		literals[b]++
	}
	for symbol, t := range &tiers {
		literals[symbol]++
		steps[symbol] = 1 + plainWeights[t.kind]/uint32(symbol-int(firstSymbols[t.kind])+2)
		if t.kind != Run && t.kind != Whole {
			afterRun[symbol] = steps[symbol]
		}
	}
	afterRun[Escape] = 1
	for number := range Bands {
		bands[number] = 1 << (Bands - number/2)
	}
	return Model{
		Text: text, BaseSteps: Fit(&steps), BaseLiterals: Fit(&literals), Bands: Fit(&bands),
		States: [][Uses]Code{{AfterRun: Fit(&afterRun)}},
	}
}
