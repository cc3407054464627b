package lzw

import (
	"cmp"
	"io"
	"iter"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/method"
)

// BlockInfo describes one block, or the part of one that lies between two
// flushes. Offsets count over joined streams.
type BlockInfo struct {
	Offset           int64 // of its original bytes
	Size             int
	CompressedOffset int64 // of its header
	CompressedSize   int   // of its header and payload
	Method           Method
	Code             Code // zero if the block is stored
	Bits             int  // zero unless the method is classic
	// Continues says that it follows a flush, and shares the dictionary of the one before.
	Continues bool
	// Dictionary names the preset dictionary that the block needs, or is 0.
	Dictionary DictionaryID
	// Parity is the percentage of parity that protects it, or 0. Some of that may stand
	// among its bytes in the file, and does not count in CompressedSize.
	Parity int
	// Transforms says which binary records, text tables and slots were found in it, in words such as
	// "2 × int16, little-endian". If there are several, "; " parts them, and the largest comes first.
	Transforms string
	// Deflated is how many of its original bytes were deflate streams that [WriterConfig.Inflate]
	// has opened, and Inflated is the size of their text. Such a block lists no Transforms.
	Deflated, Inflated int
	// Window is that of its stream, or 0. NeedsBase says that the stream is a patch.
	Window    int64
	NeedsBase bool
	// Base describes the base of a patch, if the patch tells.
	Base *BaseInfo
}

// Blocks lists the blocks of the streams in r without decoding them, with a
// boundary at each flush. It checks all but their payloads, over which it seeks
// if r can. Damage to the few bytes that head a flushed part may show only at the
// next block. An error is the last thing that it yields; for an empty r, that is
// io.ErrUnexpectedEOF.
func Blocks(r io.Reader) iter.Seq2[BlockInfo, error] { return ReaderConfig{}.Blocks(r) }

// Blocks is like the function [Blocks]. Of these settings only Notes and Context have an effect.
func (c ReaderConfig) Blocks(r io.Reader) iter.Seq2[BlockInfo, error] {
	return func(yield func(BlockInfo, error) bool) {
		frames := frame.Reader{OnNote: c.onNote()}
		frames.Reset(r)
		var scheme method.Scheme
		var offset int64
		var dictionary DictionaryID
		for part, err := range frames.Parts {
			err = cmp.Or(err, piece.Stopped(c.Context))
			if err == nil && !part.Continues {
				scheme, err = block.Scheme(part)
				dictionary = DictionaryID(part.Dictionary)
			}
			var found block.Found
			if err == nil && scheme.Spans {
				found, err = block.Transforms(&frames, part, scheme)
			} else if err == nil {
				err = frames.SkipPayloads()
			}
			if err != nil {
				yield(BlockInfo{}, err)
				return
			}
			if !yield(BlockInfo{
				Offset: offset, Size: part.Size,
				CompressedOffset: frames.FilePosition(frames.Consumed() - int64(part.Length())),
				CompressedSize:   part.Length(),
				Method:           Method(scheme.Method), Code: Code(scheme.Code), Bits: scheme.Bits,
				Continues: part.Continues, Parity: frames.Parity(), Dictionary: dictionary,
				Transforms: found.Layouts, Deflated: found.Deflated, Inflated: found.Inflated,
				Window: frames.Window, NeedsBase: frames.NeedsBase, Base: (*BaseInfo)(frames.Base),
			}, nil) {
				return
			}
			offset += int64(part.Size)
		}
	}
}
