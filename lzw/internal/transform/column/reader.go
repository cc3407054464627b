package column

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/huffman"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

var (
	errShort    = fault.Corrupt("the columns need more than the payload holds")
	errLeftOver = fault.Corrupt("the payload holds more than the columns need")
	errNumbers  = fault.Corrupt("a column of numbers is badly described")
)

// Reader reads what a Writer wrote. The zero value is ready for Reset.
type Reader struct {
	Side bitio.Reader // a transform may read fields of its own here
	text []byte

	neighbours
	codes            huffman.Reader
	decoded, classes []byte
	gaps             []Gap
	palette          series
}

// Reset begins a piece. text and side have [piece.Slack].
func (r *Reader) Reset(text, side []byte) {
	r.text, r.Side = text, bitio.Reader{Payload: side}
}

// BeginSpan comes before each span's columns.
func (r *Reader) BeginSpan() error {
	r.forget()
	r.codes.Reset(&flatCode)
	if !r.Side.Align() {
		return errLeftOver
	}
	return nil
}

// Finish checks that the columns have used up the piece.
func (r *Reader) Finish() error {
	switch {
	case r.Side.Overrun():
		return errShort
	case len(r.text) > 0 || !r.Side.Align() || r.Side.Offset != 8*uint64(len(r.Side.Payload)):
		return errLeftOver
	}
	return nil
}

// Text returns the next size bytes of the text.
func (r *Reader) Text(size int) ([]byte, error) {
	if size > len(r.text) {
		return nil, errShort
	}
	taken := r.text[:size]
	r.text = r.text[size:]
	return taken, nil
}

// Bytes returns a column of bytes, which is valid until the next is read.
func (r *Reader) Bytes(size int) ([]byte, error) {
	if r.Side.Bits(1) == 0 {
		return r.Text(size)
	}
	r.decoded = piece.Resize(r.decoded, size)
	return r.decoded, r.codes.Read(&r.Side, r.decoded)
}

// Numbers returns a column of count numbers and its gaps. The caller must not change
// them, and they are valid until the next column of numbers is read.
func (r *Reader) Numbers(count int) ([]int64, []Gap, error) {
	r.advance(count)
	if err := r.readGaps(count); err != nil {
		return nil, nil, err
	}
	colours := r.Side.Golomb(0)
	if colours > min(count, MaxPalette) {
		return nil, nil, errNumbers
	}
	if colours > 0 {
		r.palette = series{memory.Scratch(r.palette.values, colours), memory.Scratch(r.palette.errors, colours)}
		if err := r.readSeries(r.palette, series{}, nil); err != nil {
			return nil, nil, err
		}
	}
	if err := r.readSeries(r.current, r.partner(), r.gaps); err != nil {
		return nil, nil, err
	}
	if colours > 0 && !lookUp(r.current.values, r.palette.values) {
		return nil, nil, errNumbers
	}
	return r.current.values, r.gaps, nil
}

// readGaps reads how far each gap is from the one before, and then how long each is.
func (r *Reader) readGaps(count int) error {
	n := r.Side.Golomb(0)
	if n > min(count, MaxGaps) {
		return errNumbers
	}
	r.gaps = memory.Scratch(r.gaps, n)
	if n == 0 {
		return nil
	}
	distances, lengths := r.current.values[:n], r.current.errors[:n]
	if err := r.readTokens(distances, 0); err != nil {
		return err
	}
	if err := r.readTokens(lengths, 0); err != nil {
		return err
	}
	end := 0
	for i := range r.gaps {
		distance, length := zigzag(distances[i]), zigzag(lengths[i])
		if left := uint64(count - end); distance >= left || length >= left-distance {
			return errNumbers
		}
		r.gaps[i].Start = end + int(distance)
		end = r.gaps[i].Start + int(length) + 1
		r.gaps[i].End = end
	}
	return nil
}

func (r *Reader) readSeries(s, partner series, gaps []Gap) error {
	var m restorer
	if !m.read(&r.Side) || m.needsPartner() && len(partner.values) == 0 {
		return errNumbers
	}
	// The errors are read into the end of their room, and moved forward past the gaps.
	packed := s.errors
	for _, gap := range gaps {
		packed = packed[gap.End-gap.Start:]
	}
	if err := r.readErrors(packed, m.row); err != nil {
		return err
	}
	from := 0
	for _, gap := range gaps {
		packed = packed[copy(s.errors[from:gap.Start], packed):]
		m.restore(s, partner, from, gap.Start)
		clear(s.errors[gap.Start:gap.End])
		fill(s.values[gap.Start:gap.End], m.before(s.values, gap.Start))
		from = gap.End
	}
	m.restore(s, partner, from, len(s.values))
	return nil
}

func (r *Reader) readErrors(errors []int64, row int) error {
	switch coding(r.Side.Flat(int(codings))) {
	case asTokens:
		return r.readTokens(errors, row)
	case asFavourites:
		return r.readFavourites(errors)
	}
	const maxPlanes = 8
	for p := range 1 + r.Side.Flat(maxPlanes) {
		plane, err := r.Bytes(len(errors))
		if err != nil {
			return err
		}
		joinPlane(errors, plane, p)
	}
	return nil
}

func (r *Reader) readFavourites(errors []int64) error {
	var list [maxFavourites + 1]int64
	listed := byte(r.Side.Flat(len(list)))
	for i := range listed {
		list[i] = readSigned(&r.Side)
	}
	// The others are read into the end of the room, which is filled only as fast as they are taken.
	others := errors[len(errors)-r.Side.Flat(len(errors)+1):]
	if err := r.readTokens(others, 0); err != nil {
		return err
	}
	places, err := r.Bytes(len(errors))
	if err != nil {
		return err
	}
	for i, place := range places {
		switch {
		case place < listed:
			errors[i] = list[place]
		case place == listed && len(others) > 0:
			errors[i], others = others[0], others[1:]
		default:
			return errNumbers
		}
	}
	if len(others) > 0 {
		return errNumbers
	}
	return nil
}

// joinPlane takes in byte number p of the errors' zigzag codes, after the lower ones.
func joinPlane(errors []int64, plane []byte, p int) {
	errors = errors[:len(plane)]
	if p == 0 {
		for i, b := range plane {
			errors[i] = unzigzag(uint64(b))
		}
		return
	}
	// The first plane has given the sign. Flipping a bit of the code flips one of the error.
	shift := uint(8*p-1) & 63
	for i, b := range plane {
		errors[i] ^= int64(b) << shift
	}
}

// readClasses returns tokens that have been sorted.
func (r *Reader) readClasses(count, row int) ([]byte, error) {
	var sorted [classes][]byte
	r.classes = memory.Scratch(r.classes, 2*count)
	tokens, room := r.classes[:count], r.classes[count:]
	for class := range sorted {
		size := r.Side.Golomb(0)
		if size > len(room) {
			return nil, errNumbers
		}
		if size > 0 {
			column, err := r.Bytes(size)
			if err != nil {
				return nil, err
			}
			sorted[class], room = room[:copy(room, column)], room[size:]
		}
	}
	if !unsort(tokens, &sorted, row) {
		return nil, errNumbers
	}
	return tokens, nil
}

func (r *Reader) readTokens(errors []int64, row int) (err error) {
	var tokens []byte
	if r.Side.Bits(1) == 1 {
		tokens, err = r.readClasses(len(errors), row)
	} else {
		tokens, err = r.Bytes(len(errors))
	}
	if err != nil {
		return err
	}
	if !r.Side.Align() || r.Side.Overrun() {
		return errShort
	}
	taken, ok := joinTokens(errors, tokens, r.Side.Payload[r.Side.Offset/8:len(r.Side.Payload)+8])
	if !ok {
		return errNumbers
	}
	r.Side.Offset += uint64(taken+7) &^ 7
	return nil
}
