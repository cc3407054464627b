package classic

import "github.com/plzw/plzw/lzw/internal/basics/piece"

// fixedMemory covers the buffers of one batch or section.
const fixedMemory = 256 << 10

// EncoderMemory returns the most bytes that an Encoder holds for blocks of
// blockSize, with a dictionary of 2^bits entries.
func EncoderMemory(blockSize, bits int) int64 {
	phrases, slots := min(blockSize, lifetime(bits)), int64(slotsFor(blockSize, lifetime(bits)))
	// Each phrase's start takes 4 bytes, in a table that may be half empty.
	tables := slotSize*slots + slots/8 + 8*int64(phrases)
	// For each byte of a piece, the indices take as much, and a trial payload up to 4.
	return tables + 12*int64(min(blockSize, piece.MaxSize)) + fixedMemory
}

// DecoderMemory returns the most bytes that a Decoder holds for blocks of blockSize.
func DecoderMemory(blockSize int) int64 {
	// Each phrase's start takes 4 bytes, in a table that may be half empty.
	return 8*int64(blockSize) + fixedMemory
}
