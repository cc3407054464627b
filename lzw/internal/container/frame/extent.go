package frame

// Extent locates one block of a file.
type Extent struct {
	Offset   int64 // of its original bytes, counted over joined streams
	Position int64 // of its header in the file
	listing
	group *group // nil for a compact stream, and after a scan unless the stream has a window
}

// streamFacts is what a stream's block headers must agree with.
type streamFacts struct {
	Header
	start  Place // in the file
	tag    uint32
	tagged bool
}

// scannedExtent returns the extent of a block that a search found, or of as much
// of its start as is sound.
func scannedExtent(offset, position int64, size, length int) Extent {
	return Extent{Offset: offset, Position: position, listing: listing{int32(size), int32(length)}}
}

// AddScanned appends the extent of a block that a search found, and keeps what its first part knows of far copies.
// Without that, a reader would have to make room for the largest block, and none for the window.
func (x *Index) AddScanned(first *Part, position int64, size, length int) {
	e := scannedExtent(x.Size, position, size, length)
	if last := len(x.Extents) - 1; last >= 0 && x.Extents[last].Stream() == first.Stream {
		e.group = x.Extents[last].group
	} else if first.Stream.Window > 0 {
		e.group = &group{streamFacts: &streamFacts{Header: first.Stream}, scanned: true}
	}
	x.Extents, x.Size = append(x.Extents, e), x.Size+int64(size)
}

// Stream returns the header of the block's stream, or a zero one if that is not known.
func (e *Extent) Stream() Header {
	if e.group == nil {
		return Header{}
	}
	return e.group.Header
}

// Size returns the size of the block's original bytes.
func (e *Extent) Size() int { return int(e.size) }

// End returns the offset after the block's original bytes.
func (e *Extent) End() int64 { return e.Offset + int64(e.size) }

// Length returns the size of the block's headers and payloads.
func (e *Extent) Length() int { return int(e.length) }

// Parse reads the block's headers from framed, which is Length bytes or the
// start of them, and checks them against the index. Even with an error, the
// pieces in b may be decoded, and come to no more than Size.
func (e *Extent) Parse(b *Block, framed []byte) error {
	indexed := e.group != nil && !e.group.scanned
	if indexed && e.Size() > e.group.SizeLimit() {
		b.Pieces = b.Pieces[:0]
		return corruptAt(Place{e.Offset, e.Position}, "a block exceeds the stream's block size limit")
	}
	if !b.Parse(framed) || indexed && !e.isBegunBy(&b.Parts[0]) {
		b.Pieces = b.Pieces[:0]
	}
	size, _ := b.Measure(len(b.Pieces))
	if e.group != nil && len(b.Parts) > 0 {
		b.Parts[0].Stream = e.group.Header
	}
	for i := range b.Pieces {
		b.Pieces[i].Position = e.Position + int64(b.Pieces[i].At)
	}
	if size == e.Size() {
		if indexed {
			e.group.see(e, b.Parts)
		}
		return nil
	}
	for size > e.Size() {
		last := len(b.Pieces) - 1
		size, b.Pieces = size-b.Pieces[last].Size, b.Pieces[:last]
	}
	sound := Place{e.Offset, e.Position}.Plus(b.Measure(len(b.Pieces)))
	return corruptAt(sound, "a block's header is damaged or does not match the index")
}

func (e *Extent) isBegunBy(first *Part) bool {
	stream := e.group.streamFacts
	fits := first.Size == e.Size() && first.Length() == e.Length() ||
		first.Sequel == Pause && first.Size < e.Size()
	return fits && first.Place == Place{e.Offset - stream.start.Offset, e.Position - stream.start.Position} &&
		stream.Fits(first) && stream.CheckNeeds(first) == nil &&
		(!stream.tagged || first.Tag == stream.tag)
}
