package archive_test

import (
	"archive/tar"
	"bytes"
	"io/fs"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/archive"
)

var smallBlocks = lzw.WriterConfig{BlockSize: 4096}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func succeed(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func pack(tb testing.TB, config lzw.WriterConfig, original []byte) []byte {
	var file bytes.Buffer
	w := must(archive.NewWriterWith(&file, config, 2))
	must(w.Write(original))
	succeed(tb, w.Close())
	return file.Bytes()
}

func open(file []byte) *archive.FS {
	return must(archive.Open(bytes.NewReader(file), int64(len(file))))
}

func regular(name, data string) sample.Member {
	return sample.Member{Header: tar.Header{Name: name, Mode: 0o644}, Data: []byte(data)}
}

func link(kind byte, name, target string) sample.Member {
	return sample.Member{Header: tar.Header{Name: name, Typeflag: kind, Linkname: target, Mode: 0o755}}
}

// notesOf returns the notes of a file's catalog.
func notesOf(file []byte) (notes []lzw.Note) {
	config := lzw.ReaderConfig{Base: strings.NewReader("")}
	for note, err := range must(config.NewReaderAt(bytes.NewReader(file), int64(len(file)))).Notes(catalog.Kind) {
		notes = append(notes, must(note, err))
	}
	return notes
}

// checkTree holds a file system to the members that it was made of.
func checkTree(tb testing.TB, fsys *archive.FS, members []sample.Member) {
	tb.Helper()
	contents := map[string][]byte{}
	for _, m := range members {
		name := strings.TrimSuffix(m.Name, "/")
		header := must(fsys.Header(name))
		if header.Name != m.Name || header.Typeflag != m.Typeflag || !header.ModTime.Equal(m.ModTime) {
			tb.Fatalf("%s has the header %+v", name, header)
		}
		contents[name] = m.Data
		if m.Linkname != "" {
			contents[name] = contents[strings.TrimPrefix(m.Linkname, "../")]
		}
		data, err := fs.ReadFile(fsys, name)
		if m.Typeflag != tar.TypeDir && (err != nil || !bytes.Equal(data, contents[name])) {
			tb.Fatalf("%s has the wrong contents, or %v", name, err)
		}
	}
}
