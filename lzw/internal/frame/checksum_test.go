package frame

import (
	"hash/crc32"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestChecksumIsTheSameBeforeAndAfterSetUp(t *testing.T) {
	summed.Store(0)
	data, standard := sample.Random(1, 2*worthSetUp), crc32.MakeTable(crc32.Castagnoli)
	for sum, start := uint32(0), 0; start < len(data); start += 4096 {
		sum = ExtendChecksum(sum, data[start:start+4096])
		if want := crc32.Checksum(data[:start+4096], standard); sum != want {
			t.Fatalf("%d bytes: got %08x, want %08x", start+4096, sum, want)
		}
	}
}
