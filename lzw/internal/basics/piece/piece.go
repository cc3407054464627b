// Package piece is the contract between the container and the methods.
//
// A block is a chain of pieces that share one dictionary. The container cuts
// the pieces, frames them and checks them; a method turns each piece's bytes
// into a payload and back. A payload depends on the earlier pieces of its block,
// and on nothing else.
package piece

import (
	"hash/crc32"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// MaxSize is the most original bytes in a piece, and so the most that a cut or
// damage can take from the bytes before it.
const MaxSize = 256 << 10

// MaxBlockSize is the most original bytes in a block. The coders' tables have 24 bits for a place in it.
const MaxBlockSize = 1 << 24

// Slack is the spare capacity after a text or a payload. Coders move whole
// words and vectors, so they may read it, and a decoder may write a text's.
// What it holds never affects a result.
const Slack = 64

// MaxPayload returns the longest payload that a piece of size bytes may have.
// Every method can fall back on the plain bytes, after a short header.
func MaxPayload(size int) int { return size + size>>13 + 16 }

// PayloadLimit returns the longest payload that a [HistoryEncoder] may write for a piece of size bytes.
// It leaves one byte of MaxPayload to the container.
func PayloadLimit(size int) int { return MaxPayload(size) - 1 }

// Checksum returns the CRC-32C of data.
func Checksum(data []byte) uint32 { return ExtendChecksum(0, data) }

// ExtendChecksum returns the Checksum of the bytes that gave sum, followed by data.
func ExtendChecksum(sum uint32, data []byte) uint32 {
	return crc32.Update(sum, crc32.MakeTable(crc32.Castagnoli), data)
}

// Stop is asked between two pieces. An error ends the work. A context.Context is one.
type Stop interface{ Err() error }

// Stopped returns the error of a Stop that may be nil.
func Stopped(s Stop) error {
	if s == nil {
		return nil
	}
	return s.Err()
}

// Resize returns a buffer of size bytes and Slack, reusing buffer's memory if
// it can. The contents are undefined.
func Resize(buffer []byte, size int) []byte { return memory.Sized(buffer, size+Slack)[:size] }

// ExpectedBlockSize returns the likely size of the block that a Decoder's text begins.
func ExpectedBlockSize(text []byte) int { return min(cap(text)-Slack, MaxBlockSize) }

// Encoder compresses the pieces of a block, in order.
type Encoder interface {
	// Encode appends the payload of the piece text[start:end] to dst. The payload
	// has at least one byte. A start of 0 begins a block, with an empty dictionary;
	// any other start is the end of the previous call.
	//
	// text is the block as far as it is known, with Slack. Encode does not change
	// it, and it may move between calls. Its length sizes the encoder's tables,
	// and so may affect the payload.
	Encode(dst, text []byte, start, end int) []byte
}

// Decoder decompresses the pieces of a block, in order.
type Decoder interface {
	// Decode fills text[start:] from payload, which it does not change. A start of
	// 0 begins a block; otherwise text[:start] is what the earlier calls gave,
	// though it may have moved. After an error, only a start of 0 may follow.
	//
	// text and payload have Slack. The capacity of text hints at the block's size.
	Decode(text []byte, start int, payload []byte) error
}
