package block

// provenMap tells which phrases are on a proven list, and where. It may forget
// one, which then costs a few bits and joins the list again.
type provenMap struct {
	slots []uint64 // a key above an index
	shift uint
}

const (
	provenIndexBits  = 24
	provenLengthBits = 16
	provenProbes     = 8
)

func (p *provenMap) reset(slotLog int) {
	p.slots = sized(p.slots, 1<<slotLog+provenProbes)
	clear(p.slots)
	p.shift = uint(64 - slotLog)
}

// provenKey names a phrase.
type provenKey uint64

// unprovable is the key of a phrase too long to have one. No slot holds it.
const unprovable provenKey = 1 << 63

func makeProvenKey(source, length int) provenKey {
	return provenKey(source)<<provenLengthBits | provenKey(length)
}

// find returns the slot that holds key, or else the one that should.
func (p *provenMap) find(key provenKey) (slot *uint64, found bool) {
	probes := p.slots[key*hashMultiplier>>(p.shift&63):][:provenProbes]
	for i, held := range probes {
		if provenKey(held>>provenIndexBits) == key {
			return &probes[i], true
		} else if held == 0 {
			return &probes[i], false
		}
	}
	return &probes[key%provenProbes], false
}

func provenSlot(key provenKey, index uint32) uint64 {
	return uint64(key)<<provenIndexBits | uint64(index)
}

func provenIndex(slot uint64) uint32 { return uint32(slot & (1<<provenIndexBits - 1)) }
