package parity

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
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
	places  []int    // the memory of likelyPlaces
	start   int      // the index at which the data should begin
	load    float64  // as in Report
}

// reset begins a group of which nothing has been found, and keeps the memory.
func (g *group) reset(r layer.Record, start int) {
	*g = group{
		Record: r, Shape: r.Shape(), start: start,
		packets: g.packets[:0], slices: g.slices[:0], at: g.at[:0], places: g.places,
	}
	g.packets = append(g.packets, make([][]byte, g.Packets())...)
	for range g.Slices {
		g.slices, g.at = append(g.slices, nil), append(g.at, nowhere)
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
	return slice != nil && sliceChecksum(slice) == g.checksum(i)
}

// claim reports whether slice i was lost, and has now been found at an index.
func (g *group) claim(buffer []byte, i, at int) bool {
	if i < 0 || i >= g.Slices || g.slices[i] != nil || !g.matches(buffer, i, at) {
		return false
	}
	g.slices[i], g.at[i] = g.bytesAt(buffer, i, at), at
	return true
}

// claimInPlace finds the slices that are where they would be if the data began at an index.
func (g *group) claimInPlace(buffer []byte, start int) {
	for i := range g.slices {
		g.claim(buffer, i, start+i*g.SliceSize)
	}
}

// claimMoved finds the slices that are where they would be if the data began at another index. In data
// that repeats, a slice may match at both places. Once one has had to move, those after it move too.
func (g *group) claimMoved(buffer []byte, start int) {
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
	if g.start < 0 || g.start > len(buffer)-g.Size || layer.ExtendDigest(0, buffer[g.start:][:g.Size]) != g.Digest {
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
	g.places = g.places[:0]
	next := g.start
	for i, at := range g.at {
		if at != nowhere {
			next = at
		}
		g.places = append(g.places, next)
		next += g.sizeOf(i)
	}
	g.places = append(g.places, next)
	return g.places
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

// mend fills in the lost slices of each stripe that can be decoded, and reports whether
// the data is then whole. The slices go in spare, which it returns for another time.
func (c *coder) mend(g *group, buffer, spare []byte) (_ []byte, whole bool) {
	places, whole := g.likelyPlaces(), true
	var room []byte
	lostPackets := 0
	for stripe := range g.Stripes {
		g.fixSingleBytes(buffer, stripe, places)
		slices, packets := g.losses(stripe)
		if slices+packets > g.ParityRows {
			whole = false
			continue
		}
		lostPackets += packets
		g.load = max(g.load, float64(slices+packets)/float64(g.ParityRows),
			float64(lostPackets)/float64(g.Packets()-g.SharesNeeded))
		if slices == 0 {
			continue
		}
		if room == nil {
			spare = memory.Reserve(spare, g.Packets()*g.SliceSize, 0)
			room = spare
		}
		var rows [][]byte
		rows, room = c.decodeStripe(g.Shape, stripe, g.slices, g.packets, room)
		for i := stripe; i < g.Slices; i += g.Stripes {
			if g.slices[i] != nil {
				continue
			}
			if slice := rows[i/g.Stripes][:g.sizeOf(i)]; sliceChecksum(slice) == g.checksum(i) {
				g.slices[i] = slice
			} else {
				whole = false
			}
		}
	}
	return spare, whole && digestOf(g.slices) == g.Digest
}

func (g *group) isInPlace() bool {
	for i, at := range g.at {
		if at != g.start+i*g.SliceSize {
			return false
		}
	}
	return true
}

func (g *group) hasPackets() bool {
	return slices.ContainsFunc(g.packets, func(packet []byte) bool { return packet != nil })
}
