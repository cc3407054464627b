// Package transform is the stage above the methods. It rewrites each piece so that
// a dictionary finds more in it, and keeps the rewritten pieces as the block's
// history, which phrases are copied from. To encode a piece:
//
//  1. If it is machine code, apply a filter. If not, search for spans, as search.go
//     tells, and take those apart into columns. Some columns leave the piece, as side data.
//  2. Add the result to the history.
//  3. Open the payload with what was done, and the side data. The method writes the rest.
//  4. If that is too long, write the plain bytes instead, and restart the dictionary.
//
// Package filter and the finders are the transforms. Those write through package
// column, and choose by package estimate.
package transform

import (
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// EncoderMemory returns the most bytes that an Encoder holds, without its method's.
func EncoderMemory(blockSize int, search Search) int64 {
	history := int64(blockSize) + 1 + piece.Slack
	if search == NoSearch {
		return history
	}
	// Most is columns of numbers, at eight bytes for each byte of a piece. The rest is samples and tables.
	return history + 72*pieceRoom(blockSize) + int64(search)*2<<20
}

// DecoderMemory returns the most bytes that a Decoder holds, without its method's.
// The history is as large as the text's buffer, which may have doubled.
func DecoderMemory(blockSize int, spans bool) int64 {
	if spans {
		return 2*int64(blockSize) + 40*pieceRoom(blockSize) + 128<<10
	}
	return 2 * int64(blockSize)
}

// pieceRoom returns the size of a block's largest piece, rounded up as its buffers are.
func pieceRoom(blockSize int) int64 { return int64(memory.PowerOfTwo(min(blockSize, piece.MaxSize))) }
