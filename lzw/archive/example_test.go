package archive_test

import (
	"archive/tar"
	"bytes"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/archive"
	"github.com/plzw/plzw/lzw/parity"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// writeArchive writes a tar of a hundred tables, with a catalog and parity.
func writeArchive(file io.Writer) {
	protected, err := parity.NewWriter(file, 5)
	check(err)
	compressed, err := archive.NewWriterWith(protected, lzw.WriterConfig{BlockSize: 64 << 10}, lzw.BestSpeed)
	check(err)
	members := tar.NewWriter(compressed)
	for i := range 100 {
		var table []byte
		for j := range 200 {
			table = fmt.Appendf(table, "%d times %d is %d\n", j, i, i*j)
		}
		check(members.WriteHeader(&tar.Header{Name: fmt.Sprint("tables/", i), Size: int64(len(table)), Mode: 0o644}))
		_, err = members.Write(table)
		check(err)
	}
	check(members.Close())
	check(compressed.Close())
	check(protected.Close())
}

// This serves an archive's members over HTTP, from a store that has lost a sector.
func Example() {
	var file bytes.Buffer
	writeArchive(&file)
	clear(file.Bytes()[4096:8192])
	store := bytes.NewReader(file.Bytes()) // Any io.ReaderAt will do, such as one for an object store.

	mended := parity.NewReaderAt(store, store.Size())
	fsys, err := archive.Open(mended, store.Size())
	check(err)
	server := http.FileServerFS(fsys)

	request := httptest.NewRequest(http.MethodGet, "/tables/12", nil)
	request.Header.Set("Range", "bytes=-21")
	response := httptest.NewRecorder()
	server.ServeHTTP(response, request)
	fmt.Print(response.Code, " ", response.Body)
	fmt.Println("places mended:", len(mended.Report().Mended))
	// Output:
	// 206 199 times 12 is 2388
	// places mended: 1
}
