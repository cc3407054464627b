package frame

import (
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// group is the blocks that one trailer lists. Each may be sound, and in its place, and yet come
// from another version of the file. Only the trailer's digest tells, once all have been seen.
type group struct {
	*streamFacts
	scanned       bool   // no trailer lists its blocks, and only the header is known
	first         Place  // of its first block, in the file
	count         int    // of its blocks; 0 under a short end, which has no digest
	before, after uint32 // the stream's digest on either side of them

	mutex   sync.Mutex
	seen    map[int64]share // by the blocks' positions
	checked bool
	refuted atomic.Bool
}

// share is what a block adds to the digest.
type share struct {
	digest uint32 // of its parts alone
	parts  int32
}

// see notes a block's parts, and checks the digest if that was the last.
func (g *group) see(e *Extent, parts []Part) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.checked || g.count == 0 {
		return
	}
	var own Ledger
	for i := range parts {
		own.Add(&parts[i])
	}
	if g.seen == nil {
		g.seen = map[int64]share{}
	}
	g.seen[e.Position] = share{own.Digest, int32(len(parts))}
	if len(g.seen) < g.count {
		return
	}
	digest := g.before
	for _, position := range slices.Sorted(maps.Keys(g.seen)) {
		// A CRC is linear: what the earlier bytes add is the same before any bytes, such as zeros.
		zeros := make([]byte, 4*g.seen[position].parts)
		digest = piece.ExtendChecksum(digest, zeros) ^ piece.Checksum(zeros) ^ g.seen[position].digest
	}
	g.seen, g.checked = nil, true
	g.refuted.Store(digest != g.after)
}

// Refuted returns an error if the block is among some that do not belong together.
func (e *Extent) Refuted() error {
	if e.group == nil || !e.group.refuted.Load() {
		return nil
	}
	return corruptAt(e.group.first, "the blocks do not match their trailer, as if two files were mixed")
}
