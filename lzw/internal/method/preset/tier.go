package preset

// Kind says what a step is.
type Kind uint8

// The kinds, in the order of their symbols.
const (
	Run Kind = iota
	Excerpt
	Repeat
	ResumeLatest
	ResumeEarlier
	Whole // an entry
	kindCount
)

// MaxText is the most bytes of a block that the method codes. It bounds every length too.
const MaxText = 1 << 16

// tier is what a step's symbol stands for: the lengths, or the entries, from first up to first+size.
type tier struct {
	first, size uint32
	kind        Kind
}

// shapes lays out the tiers of each kind. The first values have a tier each, and wider tiers follow.
var shapes = [kindCount]struct {
	least, singles uint32
	wider          []uint32
}{
	Run:           {1, 36, widerLengths},
	Excerpt:       {4, 12, widerLengths},
	Repeat:        {3, 14, widerLengths},
	ResumeLatest:  {2, 14, widerLengths},
	ResumeEarlier: {2, 4, widerLengths},
	Whole: {0, 101, []uint32{
		16, 16, 32, 32, 64, 64, 128, 128, 256, 256, 512, 512, 1024, 1024, 2048, 2048, 4096, 4096, 8192, 8192,
	}},
}

var widerLengths = []uint32{4, 4, 8, 8, 16, 32, 64, 128, 256, 1024, MaxText}

// MaxEntries is the most entries that the tiers can name.
const MaxEntries = 101 + 2*(1<<14-16)

// tiers has each symbol's tier, and firstSymbols each kind's first symbol.
var tiers, firstSymbols = func() (all [256]tier, firsts [kindCount]uint8) {
	symbol := 0
	for kind, shape := range shapes {
		firsts[kind] = uint8(symbol)
		first := shape.least
		for i := range int(shape.singles) + len(shape.wider) {
			size := uint32(1)
			if wide := i - int(shape.singles); wide >= 0 {
				size = shape.wider[wide]
			}
			all[symbol] = tier{first, size, Kind(kind)}
			symbol, first = symbol+1, first+size
		}
	}
	return all, firsts
}()

// SymbolOf returns the symbol whose tier holds a length, or an entry's number.
func SymbolOf(kind Kind, value uint32) uint8 {
	shape := &shapes[kind]
	symbol := firstSymbols[kind] + uint8(min(value-shape.least, shape.singles))
	for value-tiers[symbol].first >= tiers[symbol].size {
		symbol++
	}
	return symbol
}

// Bands is the number of bands for a repeat's distance. Of the bytes so far, the first band has the
// older half, the next has half of the rest, and so on.
const Bands = 16

// band returns the least distance of a band after at bytes, and how many distances it has.
func band(number, at uint32) (least, size uint32) {
	end := at >> (number & 31)
	return end>>1 + 1, end - end>>1
}
