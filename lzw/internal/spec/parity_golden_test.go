package spec

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestGoldenFilesWithParity(t *testing.T) {
	used := tally{}
	for _, golden := range sample.GoldenFiles(t, "../../testdata/golden/parity") {
		original, err := decode(golden.Bytes, used)
		if err != nil || fmt.Sprintf("%x", sha256.Sum256(original)) != golden.OriginalSum {
			t.Errorf("%s: wrong bytes, or %v", golden.Name, err)
		}
	}
	if used[feature{"parity", "several groups", 0}] == 0 && !testing.Short() {
		t.Error("no golden file has several groups")
	}
}

func TestWrongParityIsABreach(t *testing.T) {
	file := sample.GoldenFiles(t, "../../testdata/golden/parity")[0].Bytes
	s := shapeOf((&byteReader{data: file, pos: 7}).dataLength(int(file[5])), int(file[5]))
	// Adding the CRC's own polynomial leaves a packet's check as it is.
	damaged := bytes.Clone(file)
	for i, b := range []byte{0xF1, 0x76, 0xEC, 0x05, 0x01} {
		damaged[len(file)-17-4-s.w+i] ^= b
	}
	if _, err := decode(damaged, tally{}); !errors.Is(err, breach("a packet has its parity")) {
		t.Error(err)
	}
}

func TestExampleOfAShape(t *testing.T) {
	if s := shapeOf(groupSize, 5); s.S != 4 || s.m != 12 || s.w != 8739 || s.k != 240 || s.recordLength() != 432_048 {
		t.Errorf("%+v, and a record of %d bytes", s, s.recordLength())
	}
}
