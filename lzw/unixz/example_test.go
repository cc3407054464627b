package unixz_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/plzw/plzw/lzw/unixz"
)

func ExampleNewReader() {
	// What `echo hello | compress` writes.
	file := strings.NewReader("\x1f\x9d\x90\x68\xca\xb0\x61\xf3\x46\x01")

	r, err := unixz.NewReader(file)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.Copy(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output: hello
}

func ExampleNewWriter() {
	var file bytes.Buffer
	w := unixz.NewWriter(&file)
	if _, err := io.WriteString(w, "hello\n"); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("% x\n", file.Bytes())
	// Output: 1f 9d 90 68 ca b0 61 f3 46 01
}

// A limit guards against a small stream that decodes to a huge one.
func ExampleReaderConfig() {
	var file bytes.Buffer
	w := unixz.NewWriter(&file)
	if _, err := w.Write(make([]byte, 1<<20)); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := unixz.ReaderConfig{MaxOutput: 1000}.NewReader(&file)
	if err != nil {
		log.Fatal(err)
	}
	data, err := io.ReadAll(r)
	fmt.Println(len(data), errors.Is(err, unixz.ErrMaxOutput))
	// Output: 1000 true
}
