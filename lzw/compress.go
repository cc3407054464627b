package lzw

import "github.com/plzw/plzw/lzw/internal/container/stream"

// Compress appends one stream holding src to dst, which must not overlap it.
// The stream is what a [Writer] at that level writes. After an error it
// returns dst as it was. It is safe for concurrent use.
func Compress(dst, src []byte, level int) ([]byte, error) {
	return WriterConfig{}.Compress(dst, src, level)
}

// Compress is like the function [Compress], with these settings.
func (c WriterConfig) Compress(dst, src []byte, level int) ([]byte, error) {
	p, err := c.plan(level)
	if err != nil {
		return dst, err
	}
	return stream.Compress(dst, src, p, c.Threads)
}

// Decompress appends the original bytes of the streams in src to dst, which
// must not overlap it. It refuses to append more than 1 GiB; use
// [ReaderConfig.Decompress] for another limit. After an error it returns dst
// as it was. It is safe for concurrent use.
func Decompress(dst, src []byte) ([]byte, error) { return ReaderConfig{}.Decompress(dst, src) }

// Decompress is like the function [Decompress], with these settings.
func (c ReaderConfig) Decompress(dst, src []byte) ([]byte, error) {
	if err := c.check(); err != nil {
		return dst, err
	}
	return stream.Decompress(dst, src, c.forStream())
}
