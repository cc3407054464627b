package far

import "sort"

// Splits tells how a block's pieces are split into lists and kept bytes.
type Splits struct {
	Lists []byte
	ends  []pieceEnd
}

// pieceEnd is where a piece ends: in the block's original bytes, in its kept bytes, and in its lists.
type pieceEnd struct{ size, kept, list int32 }

const pieceEndMemory = 3 * 4

// Recipe is a piece as a block holds it.
type Recipe struct {
	At, Size    int // of its original bytes, among the block's
	List, Kept  []byte
	BlockOffset int64 // in its stream
}

// Reset leaves no piece, and keeps the memory.
func (s *Splits) Reset() { s.Lists, s.ends = s.Lists[:0], s.ends[:0] }

// Add counts a piece whose list has been appended to Lists.
func (s *Splits) Add(size, kept int) {
	last := s.before(len(s.ends))
	s.ends = append(s.ends, pieceEnd{last.size + int32(size), last.kept + int32(kept), int32(len(s.Lists))})
}

func (s *Splits) before(i int) pieceEnd {
	if i == 0 {
		return pieceEnd{}
	}
	return s.ends[i-1]
}

// Count returns the number of pieces.
func (s *Splits) Count() int { return len(s.ends) }

// Total returns the original bytes, and the kept bytes, of all the pieces.
func (s *Splits) Total() (size, kept int) {
	end := s.before(len(s.ends))
	return int(end.size), int(end.kept)
}

// PieceAt returns the number of the piece that has a byte of the block.
func (s *Splits) PieceAt(at int) int {
	return sort.Search(len(s.ends), func(i int) bool { return int(s.ends[i].size) > at })
}

// Recipe returns a piece of the block that has these kept bytes, and this offset in its stream.
func (s *Splits) Recipe(i int, kept []byte, blockOffset int64) Recipe {
	start, end := s.before(i), s.ends[i]
	return Recipe{
		At: int(start.size), Size: int(end.size - start.size), BlockOffset: blockOffset,
		List: s.Lists[start.list:end.list], Kept: kept[start.kept:end.kept],
	}
}

// Memory returns the bytes that s holds.
func (s *Splits) Memory() int { return cap(s.Lists) + pieceEndMemory*cap(s.ends) }
