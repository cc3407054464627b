package classic

import (
	"bytes"
	"io"
	"slices"
	"testing"

	peer "github.com/klauspost/compress/lzw"

	"github.com/plzw/plzw/internal/sample"
)

// The benchmarks use level 1's settings, on Silesia, without the container.
const (
	benchBits  = 18
	benchBlock = 4 << 20
)

func silesiaBlocks(b *testing.B) (blocks [][]byte) {
	size := 0
	for _, file := range sample.Corpus(b, "silesia") {
		for block := range slices.Chunk(file.Data, benchBlock) {
			blocks, size = append(blocks, withSlack(block)), size+len(block)
		}
	}
	b.SetBytes(int64(size))
	return blocks
}

func BenchmarkEncode(b *testing.B) {
	for code := Fixed; code <= Tiered; code++ {
		b.Run(codeNames[code], func(b *testing.B) {
			blocks := silesiaBlocks(b)
			var e Encoder
			var payload []byte
			e.Configure(code, benchBits)
			for b.Loop() {
				for _, text := range blocks {
					start := 0
					for _, end := range fullPieces(len(text)) {
						payload, start = e.Encode(payload[:0], text, start, end), end
					}
				}
			}
		})
	}
	b.Run("klauspost", func(b *testing.B) {
		blocks := silesiaBlocks(b)
		var w peer.Writer
		for b.Loop() {
			for _, text := range blocks {
				peerEncode(b, &w, io.Discard, text)
			}
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	text := withSlack(make([]byte, benchBlock))
	for code := Fixed; code <= Tiered; code++ {
		b.Run(codeNames[code], func(b *testing.B) {
			var blocks []block
			for _, text := range silesiaBlocks(b) {
				blocks = append(blocks, encode(new(Encoder), code, benchBits, text, fullPieces(len(text))))
			}
			var d Decoder
			for b.Loop() {
				for _, block := range blocks {
					if _, err := block.decode(&d, text); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
	b.Run("klauspost", func(b *testing.B) {
		blocks := silesiaBlocks(b)
		packed := make([]bytes.Buffer, len(blocks))
		for i, text := range blocks {
			peerEncode(b, new(peer.Writer), &packed[i], text)
		}
		var r peer.Reader
		for b.Loop() {
			for i, block := range blocks {
				r.Reset(bytes.NewReader(packed[i].Bytes()), peer.LSB, 8)
				if _, err := io.ReadFull(&r, text[:len(block)]); err != nil {
					b.Fatal(err)
				}
			}
		}
	})
}

func peerEncode(b *testing.B, w *peer.Writer, to io.Writer, text []byte) {
	w.Reset(to, peer.LSB, 8)
	if _, err := w.Write(text); err != nil || w.Close() != nil {
		b.Fatal("the peer failed")
	}
}
