package lzw

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"sync"
)

// defaultMaxOutput keeps Decompress from turning a small input into all of memory.
const defaultMaxOutput = 1 << 30

// appender is an io.Writer that appends to a slice.
type appender []byte

func (a *appender) Write(p []byte) (int, error) {
	if len(p) > cap(*a)-len(*a) {
		// Doubling copies less than append's own gentler growth.
		*a = slices.Grow(*a, max(len(p), min(len(*a), defaultMaxOutput/4)))
	}
	*a = append(*a, p...)
	return len(p), nil
}

type compressor struct {
	Writer
	output appender
}

type decompressor struct {
	Reader
	input  bytes.Reader
	output appender
}

var (
	compressors   = sync.Pool{New: func() any { return new(compressor) }}
	decompressors = sync.Pool{New: func() any { return new(decompressor) }}
)

// Compress appends one stream holding src to dst, which must not overlap it.
// The stream is what a [Writer] at that level writes. After an error it
// returns dst as it was. It is safe for concurrent use.
func Compress(dst, src []byte, level int) ([]byte, error) {
	p, err := WriterConfig{}.plan(level)
	if err != nil {
		return dst, err
	}
	c := compressors.Get().(*compressor)
	defer compressors.Put(c)
	c.output = dst
	c.configure(p, 1)
	c.Reset(&c.output)
	_, err = c.Write(src)
	return c.output.take(dst, cmp.Or(err, c.Close()))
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
	if len(src) == 0 {
		return dst, io.ErrUnexpectedEOF
	}
	c.MaxOutput = cmp.Or(c.MaxOutput, defaultMaxOutput)
	d := decompressors.Get().(*decompressor)
	defer decompressors.Put(d)
	defer d.input.Reset(nil)
	d.input.Reset(src)
	if err := c.checkDeclaredOutput(d); err != nil {
		return dst, err
	}
	d.input.Reset(src)
	d.config, d.output = c, dst
	err := d.Reset(&d.input)
	if err == nil {
		_, err = d.WriteTo(&d.output)
	}
	return d.output.take(dst, err)
}

// checkDeclaredOutput refuses a bomb from its block headers, before it has
// cost any memory. It leaves other faults for the decoding to report.
func (c ReaderConfig) checkDeclaredOutput(d *decompressor) (err error) {
	d.frames.Reset(&d.input)
	_ = walkBlocks(&d.frames, func(info BlockInfo) bool {
		err = c.checkOutput(info.Offset, int64(info.Size))
		return err == nil
	})
	return err
}

// take returns the result, and lets go of it so that a pool does not hold it.
func (a *appender) take(before []byte, err error) ([]byte, error) {
	result := *a
	if *a = nil; err != nil {
		return before, err
	}
	return result, nil
}
