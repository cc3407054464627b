package unixz

import (
	"encoding/binary"
	"fmt"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

const (
	smallInputBuffer = 4 << 10
	largeInputBuffer = 32 << 10

	loadSize = 4 // bytes loaded to take out one code
)

// unpacker turns the bytes of a stream into batches of codes.
type unpacker struct {
	src        fault.CheckedReader
	srcErr     error  // what src ended with
	buf        []byte // ends with loadSize spare bytes, so that a load never overruns it
	start, end int    // buf[start:end] is unread, and starts a group

	header    header
	schedule  schedule
	lastGroup [MaxBits]byte // the last whole group, for isPadding
	codes     []uint16      // room for all the codes in buf
}

// batch is a run of codes, and what comes after them.
type batch struct {
	codes []uint16 // none is a CLEAR
	clear bool     // a CLEAR follows
	err   error    // the stream ends here: io.EOF if it is complete
}

// reset starts on a new stream and reads its header.
func (u *unpacker) reset(src io.Reader, ignoreReservedFlags bool) error {
	*u = unpacker{src: fault.NewCheckedReader(src), buf: u.buf, codes: u.codes}
	if u.buf == nil {
		u.resize(smallInputBuffer)
	}
	u.fill(headerSize)
	if n := min(u.end, len(Magic)); string(u.buf[:n]) != Magic[:n] {
		return fmt.Errorf("%w: not a .Z stream", ErrHeader)
	}
	if u.end < headerSize {
		if u.end > 0 && isEOF(u.srcErr) {
			return io.ErrUnexpectedEOF
		}
		return u.srcErr
	}
	flags := u.buf[len(Magic)]
	u.header = header{bits: int(flags & bitsMask), blockMode: flags&blockModeFlag != 0}
	if flags&reservedFlags != 0 && !ignoreReservedFlags {
		return fmt.Errorf("%w: unknown .Z flags %#x", ErrHeader, flags&reservedFlags)
	}
	if bits := u.header.bits; bits < MinBits || bits > MaxBits {
		return fmt.Errorf("%w: .Z stream of %d bits, not %d to %d", ErrHeader, bits, MinBits, MaxBits)
	}
	u.start, u.schedule = headerSize, newSchedule(u.header)
	return nil
}

func (u *unpacker) resize(size int) {
	u.buf = make([]byte, size)
	u.codes = make([]uint16, size*groupSize/MinBits)
}

// fill reads until count bytes are unread, or the source ends.
func (u *unpacker) fill(count int) {
	if u.end-u.start >= count || u.srcErr != nil {
		return
	}
	unread := u.buf[u.start:u.end]
	if u.end+loadSize == len(u.buf) && len(u.buf) < largeInputBuffer {
		u.resize(largeInputBuffer)
	}
	u.start, u.end = 0, copy(u.buf, unread)
	for u.end < count && u.srcErr == nil {
		var n int
		n, u.srcErr = u.src.Read(u.buf[u.end : len(u.buf)-loadSize])
		u.end += n
	}
}

// next returns the codes at hand, waiting for input only if there is not one
// whole group. They are valid until the next call.
func (u *unpacker) next() batch {
	u.fill(u.schedule.width)
	if u.end-u.start < u.schedule.width {
		return u.last()
	}
	total := 0
	for u.end-u.start >= u.schedule.width {
		width := u.schedule.width
		count := min((u.end-u.start)/width*groupSize, u.schedule.left)
		n := u.unpack(u.codes[total : total+count])
		total += n
		if n < count {
			u.skipGroups(n + 1)
			u.schedule = newSchedule(u.header)
			return batch{codes: u.codes[:total], clear: true}
		}
		u.skipGroups(count)
		u.schedule.advance(count)
	}
	return batch{codes: u.codes[:total]}
}

// unpack fills codes from the unread bytes. It returns their number, which is
// short if it met a CLEAR.
func (u *unpacker) unpack(codes []uint16) int {
	stop := uint32(1 << MaxBits) // matches no code
	if u.header.blockMode {
		stop = clearCode
	}
	src, width := u.buf[u.start:], uint(u.schedule.width)
	mask, bit := uint32(1)<<width-1, uint(0)
	for i := range codes {
		at := bit / 8
		code := binary.LittleEndian.Uint32(src[at:at+loadSize:at+loadSize]) >> (bit % 8) & mask
		if code == stop {
			return i
		}
		codes[i] = uint16(code)
		bit += width
	}
	return len(codes)
}

// skipGroups passes the groups that hold the next count codes.
func (u *unpacker) skipGroups(count int) {
	width := u.schedule.width
	u.start += (count + groupSize - 1) / groupSize * width
	copy(u.lastGroup[:], u.buf[u.start-width:u.start])
}

// last returns the codes of the incomplete group that ends the input.
func (u *unpacker) last() batch {
	group, width := u.buf[u.start:u.end], u.schedule.width
	count := min(len(group)*8/width, u.schedule.left)
	n := u.unpack(u.codes[:count])
	result := batch{codes: u.codes[:n], clear: n < count, err: u.srcErr}
	if result.clear {
		n++
	}
	if isEOF(u.srcErr) && !u.isPadding(group, n*width) {
		result.err = io.ErrUnexpectedEOF
	}
	return result
}

// isPadding reports whether all of group after its first used bits can be the
// padding at the end of a complete stream.
func (u *unpacker) isPadding(group []byte, used int) bool {
	at, shift := used/8, used%8
	// On the VAX, compress did not clear its buffer between groups, so the last
	// byte is padded with bits of the group before.
	if shift > 0 && at == len(group)-1 && group[at]>>shift == u.lastGroup[at]>>shift {
		return true
	}
	for _, b := range group[at:] {
		if b>>shift != 0 {
			return false
		}
		shift = 0
	}
	return true
}
