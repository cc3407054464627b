package block

// RsyncableBlockSize is the most that a level chooses for a rsyncable stream, as
// one change to the input spoils one block. They then hold 2 MiB on average.
const RsyncableBlockSize = 3 << 20

// contentCut returns where a full block should end: after the 64 bytes with the
// least hash, among those that end in its last two thirds and after done bytes.
//
// If bytes are put in front of the block, the same 64 most likely win again, and
// from there on all the blocks are the same. Unlike a wait for a hash below some
// threshold, this never has to fall back on a fixed size.
func contentCut(block []byte, done int) int {
	// Each step shifts the hash left, so a byte is gone from it after 64.
	const window, multiplier = 64, 0x9E3779B97F4A7C15
	first := max(len(block)/3, done+1)
	var hash uint64
	for _, b := range block[first-window : first] {
		hash = hash<<1 + (uint64(b)+1)*multiplier
	}
	cut, least := first, hash
	for i, b := range block[first:] {
		hash = hash<<1 + (uint64(b)+1)*multiplier
		if hash <= least {
			cut, least = first+i+1, hash
		}
	}
	return cut
}
