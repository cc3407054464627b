// Package transform is the stage above the methods. It rewrites each piece so that
// a dictionary finds more in it, and keeps the rewritten pieces as the block's
// history, which phrases are copied from. To encode a piece:
//
//  1. Choose a transform by the piece's content, perhaps none.
//  2. Apply it, and add the result to the history.
//  3. Open the payload with the transform's name. The method writes the rest.
//  4. If that is too long, write the plain bytes instead, and restart the dictionary.
//
// Each transform has a package below this one, and a case in opening.go.
package transform

import "github.com/plzw/plzw/lzw/internal/piece"

// EncoderMemory returns the most bytes that an Encoder holds, without its method's.
func EncoderMemory(blockSize int) int64 { return int64(blockSize) + 1 + piece.Slack }

// DecoderMemory returns the most bytes that a Decoder holds, without its method's.
// The history is as large as the text's buffer, which may have doubled.
func DecoderMemory(blockSize int) int64 { return 2 * int64(blockSize) }
