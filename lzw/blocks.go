package lzw

import (
	"io"
	"iter"

	"github.com/plzw/plzw/lzw/internal/block"
	"github.com/plzw/plzw/lzw/internal/frame"
)

// BlockInfo describes one block. Offsets count over joined streams.
type BlockInfo struct {
	Offset           int64 // of its original bytes
	Size             int
	CompressedOffset int64 // of its header
	CompressedSize   int   // of its header and payload
	Method           Method
	Code             Code // zero if the block is stored
	Bits             int  // zero unless the method is classic
}

// Blocks lists the blocks of the streams in r without decoding them. It checks
// all but their payloads, over which it seeks if r can. An error is the last
// thing that it yields; for an empty r, that is io.ErrUnexpectedEOF.
func Blocks(r io.Reader) iter.Seq2[BlockInfo, error] {
	return func(yield func(BlockInfo, error) bool) {
		var frames frame.Reader
		frames.Reset(r)
		if err := walkBlocks(&frames, func(info BlockInfo) bool { return yield(info, nil) }); err != nil {
			yield(BlockInfo{}, err)
		}
	}
}

//nolint:errorlint // The frame reader returns io.EOF itself.
func walkBlocks(frames *frame.Reader, visit func(BlockInfo) bool) error {
	err := frames.Begin()
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	var offset int64
	for err == nil {
		var header frame.Block
		if header, err = frames.Next(); err == io.EOF {
			err = frames.BeginNext()
			continue
		} else if err != nil {
			return err
		}
		var scheme block.Scheme
		if scheme, err = block.ParseScheme(header.Scheme, header.Size, header.PayloadSize); err != nil {
			return err
		}
		if err = frames.SkipPayload(header.PayloadSize); err == nil && !visit(BlockInfo{
			Offset: offset, Size: header.Size,
			CompressedOffset: frames.Consumed() - int64(header.FramedSize()), CompressedSize: header.FramedSize(),
			Method: Method(scheme.Method), Code: Code(scheme.Code), Bits: scheme.Bits,
		}) {
			return nil
		}
		offset += int64(header.Size)
	}
	if err == io.EOF {
		return nil
	}
	return err
}
