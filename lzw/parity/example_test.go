package parity_test

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"math/rand/v2"

	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

func Example() {
	original := make([]byte, 1<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(original)

	var archive bytes.Buffer
	layer, err := parity.NewWriter(&archive, 5)
	if err != nil {
		log.Fatal(err)
	}
	w := lzw.NewWriter(layer)
	if _, err := w.Write(original); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	if err := layer.Close(); err != nil {
		log.Fatal(err)
	}

	// The disk loses the first sector.
	clear(archive.Bytes()[:4096])

	mended := parity.NewRepairer(&archive)
	r, err := lzw.NewReader(mended)
	if err != nil {
		log.Fatal(err)
	}
	restored, err := io.ReadAll(r)
	fmt.Println(bytes.Equal(restored, original), err)
	fmt.Printf("%+v\n", mended.Report().Mended)
	// Output:
	// true <nil>
	// [{Position:0 Length:8746}]
}
