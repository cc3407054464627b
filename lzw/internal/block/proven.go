package block

import "github.com/plzw/plzw/lzw/internal/memory"

// provenMap tells which phrases are on a proven list, and where. It may forget
// one, which then costs a few more bits and joins the list again.
type provenMap struct {
	buckets []provenBucket
	shift   uint
}

// provenBucket holds the last two phrases that hashed to it, each as its key
// above its index.
type provenBucket [2]uint64

const (
	provenIndexBits  = 24
	provenLengthBits = 16
)

// provenKey names a phrase. Those of 2^16 bytes or more have none.
type provenKey uint64

const unprovable provenKey = 1 << 63

func makeProvenKey(m match) provenKey {
	if m.length >= 1<<provenLengthBits {
		return unprovable
	}
	return provenKey(m.source)<<provenLengthBits | provenKey(m.length)
}

func (p *provenMap) reset(bucketLog int) {
	p.buckets, p.shift = memory.Sized(p.buckets, 1<<bucketLog), uint(64-bucketLog)
	clear(p.buckets)
}

func (p *provenMap) bucket(key provenKey) *provenBucket {
	return &p.buckets[key*hashMultiplier>>(p.shift&63)]
}

func (b *provenBucket) find(key provenKey) (index uint32, found bool) {
	// What is left of the right slot, and of no other, is small.
	rest := min(b[0]^uint64(key)<<provenIndexBits, b[1]^uint64(key)<<provenIndexBits)
	return uint32(rest), rest < 1<<provenIndexBits && key != unprovable
}

func (b *provenBucket) add(key provenKey, index uint32) {
	b[0], b[1] = uint64(key)<<provenIndexBits|uint64(index), b[0]
}
