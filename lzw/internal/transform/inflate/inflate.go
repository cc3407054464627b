// Package inflate opens the deflate streams (RFC 1951) in gzip, zip and PDF files and their like, so that a
// method can code their text. The work is to get the very bits back:
//
//  1. A [Scanner] reads the input in order, and marks the segments: what each piece has of each stream.
//  2. An [Encoder] parses a segment into its text and its tokens, which are literals and matches.
//  3. It chooses a model, which cuts a text into tokens as zlib does at one of its levels.
//  4. It writes a recipe: steps that make the deflate blocks, with the tokens and codes that the model gets wrong.
//  5. It rebuilds the piece as a [Decoder] will, and compares. The text then goes to the method.
//
// A piece keeps the size and the checksum of its original bytes, so the container sees no difference.
// docs/format/inflate.md is the specification.
package inflate

import (
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

const (
	// maxRatio is how many times its size a piece may inflate to. Streams beyond it are mostly runs, whose
	// deflated bytes repeat and so compress well as they are.
	maxRatio = 128
	// minSegment is the fewest bytes in a segment.
	minSegment = 32
)

// coderMemory returns what a rebuilder or a describer holds: a model, tokens of four bytes and at
// least one bit, and a recipe. Slices that grow by appending may have a quarter to spare.
func coderMemory(room int) int64 {
	size := min(room, piece.MaxSize)
	return int64(modelMemory + 5*min(room, 8*size) + 5*int(columnCount)*size/4)
}

// DecoderMemory returns the most bytes that a Decoder holds, without its method's.
func DecoderMemory(room int) int64 { return memory.Rounded(int64(room), 1) + coderMemory(room) }

// EncoderMemory returns the most bytes that an Encoder holds, without its method's. It has the
// payloads of a piece's text, and up to one deflate block for each byte of a piece.
func EncoderMemory(room int) int64 {
	const perBlock = 5 * 48 / 4
	return 2*DecoderMemory(room) + int64(perBlock*min(room, piece.MaxSize))
}

// ScannerMemory is the most bytes that a Scanner holds.
const ScannerMemory = 2 << 20

// SegmentsMemory returns the most bytes that the segments of a block take.
func SegmentsMemory(room int) int64 {
	const perSegment, perResumption = 5 * 56 / 4, windowSize + 1<<10
	return int64(perSegment*(room/minSegment) + perResumption*piece.MaxBlockSize/piece.MaxSize)
}
