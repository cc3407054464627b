package lzw_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

func TestTheLastBytesComeWithEOF(t *testing.T) {
	t.Parallel()
	withThreads(t, func(t *testing.T, threads int) {
		several := textFile(t, 1, 5)
		for name, f := range map[string]file{
			"one block": textFile(t, 1, 1), "several blocks": several, "after a flush": pack(t, smallBlocks, first,
				second),
			"joined and padded": joined(several, several, padding(5000)), "version 1": storedFile(1, first, 4),
		} {
			for _, input := range []io.Reader{bytes.NewReader(f.packed), plainReader{bytes.NewReader(f.packed)}} {
				z := newReader(t, lzw.ReaderConfig{Threads: threads}, input)
				must(io.ReadFull(z, make([]byte, len(f.original)-1)))
				if n, err := z.Read(make([]byte, 1)); n != 1 || err != io.EOF { //nolint:errorlint // Callers compare.
					t.Errorf("%s: the last Read gives %d bytes and %v", name, n, err)
				}
				succeed(t, z.Close())
			}
		}
	})
}

// A JSON decoder stops at the value's end, and net/http reuses a connection only
// if its body has been read to io.EOF.
func TestAnHTTPClientKeepsItsConnection(t *testing.T) {
	t.Parallel()
	for _, size := range []int{100, 20 * kib} {
		body := must(lzw.Compress(nil, must(json.Marshal(map[string][]byte{"data": sample.Random(1, size)})),
			lzw.DefaultCompression))
		server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter,
			_ *http.Request) {
			must(w.Write(body))
		}))
		var connections atomic.Int32
		server.Config.ConnState = func(_ net.Conn, state http.ConnState) {
			if state == http.StateNew {
				connections.Add(1)
			}
		}
		server.Start()
		for range 50 {
			response := must(server.Client().Get(server.URL))
			succeed(t, json.NewDecoder(newReader(t, lzw.ReaderConfig{}, response.Body)).Decode(new(any)))
			succeed(t, response.Body.Close())
		}
		server.Close()
		if connections.Load() != 1 {
			t.Errorf("bodies of %d bytes: %d connections", size, connections.Load())
		}
	}
}

func TestAReaderMakesFewCallsForEachBlock(t *testing.T) {
	t.Parallel()
	const blocks = 12
	for name, f := range map[string]file{
		"small blocks": textFile(t, 1, blocks),
		"blocks of pieces": pack(t, lzw.WriterConfig{Method: lzw.MethodClassic, Code: lzw.CodeFlat,
			BlockSize: 3 * pieceSize}, refrain(1, blocks*3*pieceSize)),
		"flushed lines": pack(t, lzw.WriterConfig{}, shortLog(blocks)...),
		"version 1":     storedFile(1, make([]byte, blocks*20*kib), 20*kib),
	} {
		for threads := 1; threads <= 2; threads++ {
			input, calls := bytes.NewReader(f.packed), 0
			got, err := readStream(lzw.ReaderConfig{Threads: threads}, readerFunc(func(p []byte) (int, error) {
				calls++
				return input.Read(p)
			}))
			wantBytes(t, name, got, err, f.original)
			// The stream's header, its first marker, its end and the search for another take a call each.
			what := fmt.Sprintf("%s, %d threads: %d calls for %d blocks", name, threads, calls, blocks)
			t.Log(what)
			if calls > 2*blocks+6 {
				t.Error(what)
			}
		}
	}
}
