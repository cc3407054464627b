package lzw_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"log"
	"os"
	"testing/fstest"

	"github.com/plzw/plzw/lzw"
)

func Example_tar() {
	var file bytes.Buffer
	w := lzw.NewWriter(&file)
	archive := tar.NewWriter(w)
	if err := archive.AddFS(fstest.MapFS{"a.txt": {Data: []byte("alpha")},
		"b.txt": {Data: []byte("beta")}}); err != nil {
		log.Fatal(err)
	}
	if err := archive.Close(); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := lzw.NewReader(&file)
	if err != nil {
		log.Fatal(err)
	}
	for members := tar.NewReader(r); ; {
		header, err := members.Next()
		if err == io.EOF {
			break
		} else if err != nil {
			log.Fatal(err)
		}
		fmt.Println(header.Name, header.Size)
	}
	// A tar ends before its stream does, and only the stream's end proves it whole.
	if _, err := io.Copy(io.Discard, r); err != nil {
		log.Fatal(err)
	}
	// Output:
	// a.txt 5
	// b.txt 4
}

// The zip format assigns plzw no method ID. With a private one, only programs
// that register the same can read the members.
func Example_zip() {
	const method = 0x4C57
	// Each member gets its own Writer and Reader, because archive/zip may have
	// several open at once.
	compressor := func(member io.Writer) (io.WriteCloser, error) {
		return lzw.NewWriter(member), nil
	}
	decompressor := func(member io.Reader) io.ReadCloser {
		r := new(lzw.Reader)
		_ = r.Reset(member) // The error sticks, so Read returns it.
		return r
	}

	// Write two archives side by side.
	var files [2]bytes.Buffer
	var archives [2]*zip.Writer
	for i, text := range []string{"alpha\n", "beta\n"} {
		archives[i] = zip.NewWriter(&files[i])
		archives[i].RegisterCompressor(method, compressor)
		member, err := archives[i].CreateHeader(&zip.FileHeader{Name: "a.txt", Method: method})
		if err != nil {
			log.Fatal(err)
		}
		if _, err := io.WriteString(member, text); err != nil {
			log.Fatal(err)
		}
	}

	for i, archive := range archives {
		if err := archive.Close(); err != nil {
			log.Fatal(err)
		}
		members, err := zip.NewReader(bytes.NewReader(files[i].Bytes()), int64(files[i].Len()))
		if err != nil {
			log.Fatal(err)
		}
		members.RegisterDecompressor(method, decompressor)
		content, err := members.Open("a.txt")
		if err != nil {
			log.Fatal(err)
		}
		if _, err := io.Copy(os.Stdout, content); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// alpha
	// beta
}

// archive/tar seeks over the members that it does not read, so the blocks that
// lie inside them are never decoded.
func ExampleReaderAt() {
	var file bytes.Buffer
	w, err := lzw.WriterConfig{BlockSize: 64 << 10}.NewWriter(&file)
	if err != nil {
		log.Fatal(err)
	}
	archive := tar.NewWriter(w)
	if err := archive.AddFS(fstest.MapFS{"large.bin": {Data: make([]byte, 1<<20)},
		"wanted.txt": {Data: []byte("found\n")}}); err != nil {
		log.Fatal(err)
	}
	if err := archive.Close(); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := lzw.NewReaderAt(bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err != nil {
		log.Fatal(err)
	}
	members := tar.NewReader(io.NewSectionReader(r, 0, r.Size()))
	for {
		header, err := members.Next()
		if err != nil {
			log.Fatal(err)
		}
		if header.Name == "wanted.txt" {
			break
		}
	}
	if _, err := io.Copy(os.Stdout, members); err != nil {
		log.Fatal(err)
	}
	// Output: found
}
