package prefix

const maxKeys = 6

// key describes a hash table of entries.
type key struct {
	size     uint32 // how many of an entry's first bytes are hashed
	below    uint32 // only entries shorter than this go in
	ways     uint32
	slotsLog int
}

type effort struct {
	keys         []key
	provenLog    int
	window, keep int
	laned        int
}

// K holds the settings that are still being tuned.
var K = [40]int{0: 1, 1: 4, 2: 14, 3: 1024, 4: 6, 5: 2, 6: 24, 7: 6, 12: 2, 13: 16, 18: 255, 22: 1, 24: 1, 27: 8, 9: 10, 10: 4, 28: 10, 29: 4, 8: 2, 31: 4, 35: 4}

const all = 1 << 30

var (
	quick = effort{keys: []key{{5, all, 1, 16}}, provenLog: 16, laned: 1024}
	usual = effort{keys: []key{{4, 6, 1, 17}, {6, 12, 1, 18}, {12, all, 1, 18}}, provenLog: 18, laned: 1024}
	deep  = effort{keys: []key{{3, 5, 2, 16}, {5, 8, 4, 20}, {8, 16, 4, 20}, {16, all, 4, 20}}, provenLog: 20, window: 24, keep: 16, laned: 4096}
	// Efforts holds each level's settings.
	Efforts = [10]effort{quick, quick, quick, quick, usual, usual, usual, deep, deep, deep}
)

// EncoderMemory returns the most bytes that an Encoder needs for a block.
func EncoderMemory(blockSize, level int, contexts bool) int64 {
	e := effortFor(level, contexts)
	slots := 1 << slotsLog(e.provenLog, blockSize)
	for _, key := range e.keys {
		slots += 1 << slotsLog(key.slotsLog, blockSize)
	}
	return int64(blockSize) + 8*int64(slots) + 6<<20
}

// effortFor returns a level's settings. Only the path parser knows contexts.
func effortFor(level int, contexts bool) *effort {
	if contexts && Efforts[level].window == 0 {
		level = 7
	}
	return &Efforts[level]
}
