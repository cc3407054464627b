package recovery

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"math/bits"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// maxFalseBriefs is more brief headers than come in a row by chance. They have no check, so a full
// header with a wrong marker may pass for one, and then its payload for a few more.
const maxFalseBriefs = 12

// lowestFullMarker is that of version 1.
const lowestFullMarker = 0xB0

// repairNext looks for one wrong byte in the header that follows a mark, or a part of its block. If
// it corrects one, it leaves the block as it is before that header.
func (s *survey) repairNext(m *mark, block *frame.Tally) bool {
	for _, before := range slices.Backward(append(s.beforeBriefs, *block)) {
		if before.Sequel != frame.End && s.repairAfter(m, &before) {
			*block = before
			return true
		}
	}
	return false
}

// repairAfter corrects the header that follows the given parts of a mark's block, if it can.
func (s *survey) repairAfter(m *mark, block *frame.Tally) bool {
	at, continues := m.at+int64(block.Length), false
	found, ok := s.repairHeader(at, func(record []byte) bool {
		later, isMark := s.parseMark(record, at)
		continues = s.part.Parse(record) && !s.part.Brief && block.Admits(&s.part, frame.MaxBlockSize)
		return continues || isMark && later.kind == blockMark && m.leadsTo(&later, block)
	})
	if ok && continues {
		m.repairs = append(m.repairs, found)
	} else if ok {
		s.repairs = append(s.repairs, found)
	}
	return ok
}

// repairFirstBlock looks for one wrong byte in the header of a stream's first block, where the search
// has met a damaged header of a stream. Some of that may be zeros, which the search has passed.
func (s *survey) repairFirstBlock() bool {
	s.atStart = false
	for at := s.position + int64(frame.HeaderSize); at >= s.position; at-- {
		isFirst := func(record []byte) bool {
			m, ok := s.parseMark(record, at)
			return ok && m.kind == blockMark && m.Offset == 0
		}
		if isFirst(s.bytesAt(at, frame.MaxPartHeaderSize)) {
			return false
		}
		if found, ok := s.repairHeader(at, isFirst); ok {
			s.repairs = append(s.repairs, found)
			return true
		}
	}
	return false
}

// repairHeader looks for a full header with one wrong byte. If the result is a wanted one, it
// corrects the byte and returns the repair. That may have changed the header's size, so every
// size is tried.
func (s *survey) repairHeader(at int64, wanted func(record []byte) bool) (found repair, ok bool) {
	if s.rewinder == nil {
		s.rewinder = piece.NewRewinder(crc32.MakeTable(crc32.Castagnoli))
	}
	record := s.bytesAt(at, frame.MaxPartHeaderSize)
	try := func(fix piece.Fix) bool {
		if bytes.HasPrefix(record[fix.At:], []byte(frame.Magic)) {
			return false // The header was cut short, and a stream follows.
		}
		record[fix.At] ^= fix.Flip
		if wanted(record) {
			found = repair{at + int64(fix.At), record[fix.At]}
			return true
		}
		record[fix.At] ^= fix.Flip
		return false
	}
	if len(record) > 0 && record[0] < lowestFullMarker {
		// Then that is the wrong byte.
		for marker := lowestFullMarker; marker <= 0xFF && s.afford(partSteps/8); marker++ {
			if try(piece.Fix{At: 0, Flip: record[0] ^ byte(marker)}) {
				return found, true
			}
		}
		return repair{}, false
	}
	for size := frame.MinBlockLength - 1; size <= min(len(record), frame.MaxPartHeaderSize) && s.afford(size); size++ {
		covered := size - 4
		syndrome := piece.Checksum(record[:covered]) ^ binary.LittleEndian.Uint32(record[covered:])
		if syndrome == 0 {
			continue
		}
		// A wrong byte in the check itself is the whole syndrome.
		inCheck := bits.TrailingZeros32(syndrome) / 8
		if flip := syndrome >> (8 * inCheck); flip < 256 && try(piece.Fix{At: covered + inCheck, Flip: byte(flip)}) {
			return found, true
		}
		for fix := range s.rewinder.Fixes(syndrome, covered) {
			if try(fix) {
				return found, true
			}
		}
	}
	return repair{}, false
}
