package lzw_test

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/plzw/plzw/lzw"
)

func Example() {
	var file bytes.Buffer
	w := lzw.NewWriter(&file)
	if _, err := io.WriteString(w, "to be or not to be\n"); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := lzw.NewReader(&file)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.Copy(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output: to be or not to be
}

func ExampleCompress() {
	original := bytes.Repeat([]byte("to be or not "), 1000)
	packed, err := lzw.Compress(nil, original, lzw.BestCompression)
	if err != nil {
		log.Fatal(err)
	}
	restored, err := lzw.Decompress(nil, packed)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("smaller:", len(packed) < len(original))
	fmt.Println("restored:", bytes.Equal(restored, original))
	// Output:
	// smaller: true
	// restored: true
}

// A stream can be embedded in other data without storing its length.
func ExampleReader_Multistream() {
	packed, err := lzw.Compress(nil, []byte("inside the stream\n"), lzw.DefaultCompression)
	if err != nil {
		log.Fatal(err)
	}
	file := bytes.NewReader(append(packed, "after the stream\n"...))

	r, err := lzw.NewReader(file)
	if err != nil {
		log.Fatal(err)
	}
	r.Multistream(false)
	if _, err := io.Copy(os.Stdout, io.MultiReader(r, file)); err != nil {
		log.Fatal(err)
	}
	// Output:
	// inside the stream
	// after the stream
}

func ExampleRecover() {
	var file bytes.Buffer
	w, err := lzw.WriterConfig{BlockSize: 1024}.NewWriterLevel(&file, lzw.NoCompression)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.WriteString(w, strings.Repeat("x", 3072)); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	file.Bytes()[100] ^= 1 // One wrong byte is repaired.
	copy(file.Bytes()[file.Len()/2:], "several are not")

	var restored bytes.Buffer
	losses, err := lzw.Recover(&restored, &file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d bytes, with zeros for %+v\n", restored.Len(), losses)
	// Output: 3072 bytes, with zeros for [{Offset:1024 Length:1024}]
}
