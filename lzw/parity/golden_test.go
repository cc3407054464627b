package parity_test

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// The Repairer computes each record anew, so a sound file pins the Writer's parity too.
func TestGoldenFiles(t *testing.T) {
	t.Parallel()
	for _, golden := range sample.GoldenFiles(t, "../testdata/golden/parity") {
		original, err := lzw.Decompress(nil, golden.Bytes)
		if err != nil || fmt.Sprintf("%x", sha256.Sum256(original)) != golden.OriginalSum {
			t.Fatalf("%s: wrong bytes, or %v", golden.Name, err)
		}
		wantSound(t, golden.Bytes, original)
		wantMended(t, golden.Name, golden.Bytes, golden.Bytes)
		wantMended(t, golden.Name+", without its start", golden.Bytes, golden.Bytes[20:])
	}
}
