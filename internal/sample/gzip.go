package sample

import (
	"bytes"
	"compress/gzip"
)

// Gzip returns text as Go's encoder writes it at a level, with so many flush marks evenly spread.
func Gzip(text []byte, level, flushes int) []byte {
	var file bytes.Buffer
	z, err := gzip.NewWriterLevel(&file, level)
	if err != nil {
		panic(err)
	}
	// A bytes.Buffer takes all, so there are no errors.
	share := len(text) / (flushes + 1)
	for range flushes {
		_, _ = z.Write(text[:share])
		_ = z.Flush()
		text = text[share:]
	}
	_, _ = z.Write(text)
	_ = z.Close()
	return file.Bytes()
}
