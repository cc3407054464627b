package parity

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// nowhere is the index of a slice that the input does not hold.
const nowhere = math.MinInt

// group is a group that is being mended.
type group struct {
	layer.Record
	layer.Shape
	packets [][]byte // nil where lost
	table   []byte   // of the slices' checksums; nil if too few packets are left
	slices  [][]byte // nil where lost
	at      []int    // each slice's index in the window, or nowhere
	start   int      // the index at which the data should begin
	load    float64  // as in Report
}

// newGroup returns a group of which nothing has been found.
func newGroup(r layer.Record, start int) *group {
	s := r.Shape()
	return &group{
		Record: r, Shape: s, start: start,
		packets: make([][]byte, s.Packets()), slices: make([][]byte, s.Slices),
		at: slices.Repeat([]int{nowhere}, s.Slices),
	}
}

func checksumIn(table []byte, i int) uint32 {
	return binary.LittleEndian.Uint32(table[layer.ChecksumSize*i:])
}

func (g *group) checksum(i int) uint32 { return checksumIn(g.table, i) }

func (g *group) sizeOf(i int) int { return min(g.SliceSize, g.Size-i*g.SliceSize) }

// bytesAt returns what buffer has at an index for slice i, or nil if that is not all inside it.
func (g *group) bytesAt(buffer []byte, i, at int) []byte {
	if i < 0 || i >= g.Slices || at < 0 || at > len(buffer)-g.sizeOf(i) {
		return nil
	}
	return buffer[at:][:g.sizeOf(i)]
}

func (g *group) matches(buffer []byte, i, at int) bool {
	slice := g.bytesAt(buffer, i, at)
	return slice != nil && g.table != nil && sliceChecksum(slice) == g.checksum(i)
}

// claim reports whether slice i was lost, and has now been found at an index.
func (g *group) claim(buffer []byte, i, at int) bool {
	if i < 0 || i >= g.Slices || g.slices[i] != nil || !g.matches(buffer, i, at) {
		return false
	}
	g.slices[i], g.at[i] = g.bytesAt(buffer, i, at), at
	return true
}

// claimFrom finds the slices that are where they would be if the data began at an index. In data
// that repeats, a slice may match at two places. Once one has had to move, those after it move too.
func (g *group) claimFrom(buffer []byte, start int) {
	hasMoved := false
	for i := range g.slices {
		if at := start + i*g.SliceSize; (hasMoved || g.slices[i] == nil) && g.matches(buffer, i, at) {
			g.slices[i], g.at[i] = g.bytesAt(buffer, i, at), at
			hasMoved = true
		}
	}
}

// claimByDigest reports whether all the data is in place, which can be told without the table.
func (g *group) claimByDigest(buffer []byte) bool {
	if g.start < 0 || g.start > len(buffer)-g.Size || piece.Checksum(buffer[g.start:][:g.Size]) != g.Digest {
		return false
	}
	for i := range g.slices {
		g.at[i] = g.start + i*g.SliceSize
		g.slices[i] = g.bytesAt(buffer, i, g.at[i])
	}
	return true
}

// likelyPlaces returns the index of each slice, and of the data's end. One that was
// not found is taken to follow on from the one before.
func (g *group) likelyPlaces() []int {
	places, next := make([]int, 0, g.Slices+1), g.start
	for i, at := range g.at {
		if at != nowhere {
			next = at
		}
		places = append(places, next)
		next += g.sizeOf(i)
	}
	return append(places, next)
}

// nextFound returns the index of the first slice after i that was found, or a huge one.
func (g *group) nextFound(i int) int {
	for _, at := range g.at[i+1:] {
		if at != nowhere {
			return at
		}
	}
	return math.MaxInt
}

func anyLost(parts [][]byte) bool {
	return slices.ContainsFunc(parts, func(part []byte) bool { return part == nil })
}

// firstFound returns the first slice that the input holds, or else the number of slices.
func (g *group) firstFound() (i int) {
	for i < g.Slices && g.at[i] == nowhere {
		i++
	}
	return i
}

// startBySlices returns where the data began, by the account of the first slice that was found.
func (g *group) startBySlices() int {
	if i := g.firstFound(); i < g.Slices {
		return g.at[i] - i*g.SliceSize
	}
	return g.start
}

// losses returns how many of a stripe's slices, and of its packets, are lost.
func (g *group) losses(stripe int) (slices, packets int) {
	for i := stripe; i < g.Slices; i += g.Stripes {
		if g.slices[i] == nil {
			slices++
		}
	}
	for row := range g.ParityRows {
		if g.packets[g.PacketOf(stripe, row)] == nil {
			packets++
		}
	}
	return slices, packets
}

// excess returns how many more of a stripe's slices would have to be found before it can be decoded.
func (g *group) excess(stripe int) int {
	slices, packets := g.losses(stripe)
	return slices + packets - g.ParityRows
}

func (g *group) isMendable() bool {
	for stripe := range g.Stripes {
		if g.excess(stripe) > 0 {
			return false
		}
	}
	return true
}

// fixSingleBytes brings a stripe within reach, if it can, through the slices that have
// only one wrong byte. Their checksums locate it. So bit rot needs hardly any parity.
func (g *group) fixSingleBytes(buffer []byte, stripe int, places []int) {
	for i, excess := stripe, g.excess(stripe); i < g.Slices && excess > 0; i += g.Stripes {
		damaged := g.bytesAt(buffer, i, places[i])
		if g.slices[i] != nil || damaged == nil {
			continue
		}
		if sliceChecksum(damaged) == g.checksum(i) {
			g.slices[i] = damaged
			excess--
			continue
		}
		for fix := range piece.Fixes(damaged, g.checksum(i)) {
			g.slices[i] = bytes.Clone(damaged)
			g.slices[i][fix.At] ^= fix.Flip
			excess--
			break
		}
	}
}

// mend fills in the lost slices of each stripe that can be decoded, and reports whether the data is then whole.
func (c *coder) mend(g *group, buffer []byte) (whole bool) {
	if g.table == nil {
		g.load = 1
		return g.claimByDigest(buffer)
	}
	places, lostPackets := g.likelyPlaces(), 0
	for stripe := range g.Stripes {
		g.fixSingleBytes(buffer, stripe, places)
		slices, packets := g.losses(stripe)
		lostPackets += packets
		g.load = max(g.load, float64(slices+packets)/float64(g.ParityRows),
			float64(lostPackets)/float64(g.Packets()-g.SharesNeeded))
		if slices == 0 || g.excess(stripe) > 0 {
			continue
		}
		rows := c.decodeStripe(g.Shape, stripe, g.slices, g.packets)
		for i := stripe; i < g.Slices; i += g.Stripes {
			if slice := rows[i/g.Stripes][:g.sizeOf(i)]; g.slices[i] == nil && sliceChecksum(slice) == g.checksum(i) {
				g.slices[i] = slice
			}
		}
	}
	return !anyLost(g.slices) && digestOf(g.slices) == g.Digest
}

// runOf returns slice i after a repair, or what the input had in its place if it is still lost.
func (g *group) runOf(i int, had []byte, whole bool) run {
	switch {
	case g.slices[i] == nil:
		return run{had, unmended}
	case !whole && !anyLost(g.slices):
		return run{g.slices[i], unmended} // The digest fails, and there is no telling which slice is wrong.
	case g.at[i] == nowhere:
		return run{g.slices[i], mended}
	}
	return run{g.slices[i], sound}
}

// recordCondition is for a record that cannot be computed anew.
func (g *group) recordCondition() condition {
	if anyLost(g.packets) {
		return unmended
	}
	return sound
}

func (g *group) isInPlace() bool {
	for i, at := range g.at {
		if at != g.start+i*g.SliceSize {
			return false
		}
	}
	return true
}
