package spec

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestGoldenFilesWithNotes(t *testing.T) {
	var g given
	var kinds []uint32
	var nameLengths []int
	g.onNote = func(n note) {
		kinds = append(kinds, n.kind)
		if n.kind != baseKind {
			return
		}
		size, hash, name, ok := n.base()
		if want := sha256.Sum256(g.base); !ok || size != uint64(len(g.base)) || !bytes.Equal(hash, want[:]) {
			t.Errorf("a note describes a base of %d bytes, with the hash %x", size, hash)
		}
		nameLengths = append(nameLengths, len(name))
	}
	for _, golden := range sample.GoldenFiles(t, "../../testdata/golden/notes") {
		if strings.HasSuffix(golden.Name, ".base") {
			g.base = golden.Bytes
			continue
		}
		original, err := decodeGiven(g, golden.Bytes, tally{})
		if err != nil || fmt.Sprintf("%x", sha256.Sum256(original)) != golden.OriginalSum {
			t.Errorf("%s: wrong bytes, or %v", golden.Name, err)
		}
	}
	wantKinds := []uint32{0, 255, 256, 1<<32 - 1, 300, 301, 302, baseKind, baseKind, baseKind}
	if !slices.Equal(kinds, wantKinds) || !slices.Equal(nameLengths, []int{len("text.base"), 0, 255}) {
		t.Errorf("the kinds are %d, and the names have %d bytes", kinds, nameLengths)
	}
}
