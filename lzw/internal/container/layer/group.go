package layer

// The constants from which a group's shape follows.
const (
	// minParity lets a small file outlive one sector of 4 KiB, whatever the percentage.
	minParity = 6 << 10
	// A slice's checksum costs 12 bytes of the record, which is 0.14 % of a slice of this size.
	usualSliceSize = 8704
	minSliceSize   = 32
	minPackets     = 6
	// maxShards is the most data and parity that one code over GF(256) can have.
	maxShards = 256

	// ChecksumSize is the length of a slice's entry in its group's table.
	ChecksumSize = 4
)

// Group is the data that one record protects.
type Group struct {
	Percent int
	Number  int64
	Size    int
	Last    bool
}

// Shape is how a group is cut up. Its slices, and after them its record's packets,
// are dealt round the stripes like cards. Each stripe is one Reed-Solomon codeword.
type Shape struct {
	Slices     int
	SliceSize  int // of all but the last, which may be shorter
	Stripes    int
	DataRows   int // slices in a stripe, with zeros for those past the group's end
	ParityRows int // packets in a stripe, and so the most that it can lose
	// The table of the slices' checksums is spread over all the packets, a share in each.
	SharesNeeded int
	ShareSize    int
}

// Shape returns the group's shape.
func (g Group) Shape() Shape {
	parity := max(ceilDiv(g.Size*g.Percent, 100), min(minParity, ceilDiv(g.Size, 8)), 1)
	maxRows := int(maxShards * int64(parity) / int64(g.Size+parity))
	packets := min(max(parity/usualSliceSize, minPackets), maxShards)

	var s Shape
	// With two stripes or more, a sector that straddles two slices costs no stripe more than one.
	s.Stripes = max(packets/maxRows, 2)
	s.ParityRows = min(packets/s.Stripes, maxRows)
	s.SliceSize = max(ceilDiv(parity, s.Packets()), minSliceSize)
	s.Slices = ceilDiv(g.Size, s.SliceSize)
	// The parity of a single row would be a copy, in which a search could find a stream's blocks again.
	s.DataRows = max(ceilDiv(s.Slices, s.Stripes), 2)
	s.SharesNeeded = s.Packets() / 3
	s.ShareSize = max(ceilDiv(ChecksumSize*s.Slices, s.SharesNeeded), 1)
	return s
}

// Packets returns how many packets the record has.
func (s Shape) Packets() int { return s.Stripes * s.ParityRows }

// PacketSize returns the length of each packet.
func (s Shape) PacketSize() int {
	return packetHeaderSize + s.ShareSize + s.SliceSize + packetCheckSize
}

// PacketOf returns the index of the packet that holds a row of a stripe's parity.
func (s Shape) PacketOf(stripe, row int) int {
	return row*s.Stripes + (stripe+s.Stripes-s.Slices%s.Stripes)%s.Stripes
}

// RecordSize returns the length of the group's record, with the footer if it is the last.
func (g Group) RecordSize() int {
	s := g.Shape()
	if g.Last {
		return s.Packets()*s.PacketSize() + FooterSize
	}
	return s.Packets() * s.PacketSize()
}

// Lead returns how much data lies between the group's start and its record.
func (g Group) Lead() int {
	if g.Last {
		return g.Size
	}
	return 2 * GroupSize
}

// Follows reports whether g comes next after another group, in a layer like its own.
func (g Group) Follows(other Group) bool {
	return g.Percent == other.Percent && g.Number == other.Number+1
}

// Layer returns the layer that ends with g.
func (g Group) Layer() Layer { return Layer{g.Percent, g.Number*GroupSize + int64(g.Size)} }

func (g Group) valid() bool {
	switch {
	case !validPercent(g.Percent) || g.Size < 0 || g.Size > 2*GroupSize:
		return false
	case g.Last:
		return g.Number == 0 || g.Size > GroupSize
	}
	return g.Size == GroupSize
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
