package parity_test

import (
	"archive/tar"
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"

	"github.com/plzw/plzw/lzw/archive"
	"github.com/plzw/plzw/lzw/parity"
)

// A service hands out the members of an archive, though a sector of it is lost. It then checks and repairs it.
func Example_service() {
	photo := make([]byte, 300_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(photo)
	var written bytes.Buffer
	if err := writeArchive(&written, "photos/1.jpg", photo); err != nil {
		log.Fatal(err)
	}

	// The store may be anything with ReadAt, such as ranged requests for an object.
	object := bytes.Clone(written.Bytes())
	clear(object[100<<10:][:4096])
	store, size := bytes.NewReader(object), int64(len(object))

	mended := parity.NewReaderAt(store, size)
	members, err := archive.Open(mended, size)
	if err != nil {
		log.Fatal(err)
	}
	server := httptest.NewServer(http.FileServerFS(members))

	response, err := server.Client().Get(server.URL + "/photos/1.jpg")
	if err != nil {
		log.Fatal(err)
	}
	served, err := io.ReadAll(response.Body)
	_ = response.Body.Close()
	server.Close()
	fmt.Println(response.Status, "whole:", bytes.Equal(served, photo), err)
	fmt.Println("places mended on the way:", len(mended.Report().Mended))

	ctx := context.Background()
	report, err := parity.Check(ctx, io.NewSectionReader(store, 0, size))
	fmt.Println("sound:", report.IsSound(), "can be mended:", err == nil)

	var repaired bytes.Buffer
	_, err = parity.Repair(ctx, &repaired, io.NewSectionReader(store, 0, size))
	fmt.Println("as written:", bytes.Equal(repaired.Bytes(), written.Bytes()), err)
	// Output:
	// 200 OK whole: true <nil>
	// places mended on the way: 1
	// sound: false can be mended: true
	// as written: true <nil>
}

// writeArchive writes a compressed tar of one member, with 5 % of parity.
func writeArchive(to io.Writer, name string, data []byte) error {
	protected, err := parity.NewWriter(to, 5)
	if err != nil {
		return err
	}
	compressed := archive.NewWriter(protected)
	members := tar.NewWriter(compressed)
	if err := members.WriteHeader(&tar.Header{Name: name, Mode: 0o644, Size: int64(len(data))}); err != nil {
		return err
	}
	if _, err := members.Write(data); err != nil {
		return err
	}
	for _, w := range []io.Closer{members, compressed, protected} {
		if err := w.Close(); err != nil {
			return err
		}
	}
	return nil
}
