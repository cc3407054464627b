package frame

// Version 1 differs from version 2 only in its block headers. A block there is
// one part of one piece, however large, and has no locator.

// Its marker is version1Marker + 2*Sequel, plus 1 in all but a stream's first block.
const version1Marker = 0xB0

func isVersion1Marker(marker byte) bool {
	return marker >= version1Marker && marker <= version1Marker+2*byte(End)+1
}

func (f *fields) version1Header(p *Part, marker byte) {
	f.atLeast(MinBlockLength)
	p.Version, p.Sequel = 1, Sequel(marker-version1Marker)/2
	p.Scheme = f.byte()
	p.Size = int(f.varint(MaxBlockSize))
	saving := int(f.varint(int64(p.Size - 1)))
	p.Stored, p.PayloadSize = p.Scheme == 0, p.Size-saving
	f.reject(p.Stored != (saving == 0))
	if marker&1 != 0 {
		f.atLeast(f.used + 2 + 3*4 + min(p.PayloadSize, maxPlaceSize))
		f.place(p)
	}
	p.Checksum = f.uint32()
	f.check()
	p.Pieces = append(p.Pieces, Piece{Size: p.Size, PayloadSize: p.PayloadSize, Checksum: p.Checksum})
}
