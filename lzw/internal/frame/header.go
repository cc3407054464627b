// Package frame is the container: a stream's header, its block headers, and
// the trailers that index and end it. It knows no dictionary. docs/format.md
// is the specification.
package frame

import (
	"fmt"
	"hash/crc32"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/fault"
)

// Fixed facts of the format.
const (
	Magic      = "\x89LZW"
	HeaderSize = len(Magic) + 3

	MinBlockSize = 1 << minBlockLog
	MaxBlockSize = 1 << maxBlockLog

	version     = 1
	minBlockLog = 10
	maxBlockLog = 24
)

var errNoMagic = fmt.Errorf("%w: not a plzw stream", fault.ErrHeader)

// Checksum returns the CRC-32C of data.
func Checksum(data []byte) uint32 { return extendChecksum(0, data) }

func extendChecksum(sum uint32, data []byte) uint32 {
	// MakeTable builds this table once, and only for programs that get here.
	return crc32.Update(sum, crc32.MakeTable(crc32.Castagnoli), data)
}

// appendHeader appends the header of a stream whose blocks hold at most
// blockSize bytes.
func appendHeader(dst []byte, blockSize int) []byte {
	start := len(dst)
	dst = append(dst, Magic...)
	dst = append(dst, version, byte(bits.Len(uint(blockSize-1))))
	return append(dst, byte(Checksum(dst[start:])))
}

// parseHeader checks the HeaderSize bytes of a stream's header and returns the
// stream's limit on a block's size.
func parseHeader(header []byte) (blockLimit int, err error) {
	if string(header[:len(Magic)]) != Magic {
		return 0, errNoMagic
	}
	streamVersion, blockLog, check := header[4], header[5], header[6]
	switch {
	case streamVersion != version:
		// Another version may lay out its check differently, so it proves nothing.
		return 0, fmt.Errorf("%w: format version %d: a newer plzw is needed, or the header is damaged", fault.ErrHeader, streamVersion)
	case check != byte(Checksum(header[:6])):
		return 0, fmt.Errorf("%w: the stream's header is damaged", fault.ErrHeader)
	case blockLog < minBlockLog || blockLog > maxBlockLog:
		return 0, fmt.Errorf("%w: block size 2^%d is outside the limits of 1 KiB to 16 MiB", fault.ErrHeader, blockLog)
	}
	return 1 << blockLog, nil
}
