package lzw

import (
	"cmp"
	"context"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/recovery"
	"github.com/plzw/plzw/lzw/internal/container/seek"
	"github.com/plzw/plzw/lzw/internal/container/stream"
)

// bypass gives a Reader its bytes by random access, which is slower but needs no window.
type bypass struct {
	file   *seek.ReaderAt
	ctx    context.Context
	buffer []byte
}

// openBypass returns nil if the input cannot be read so. The Reader then goes on as far as its memory allows.
func openBypass(input *io.SectionReader, config block.Config) stream.Source {
	config.MaxOutput = 0 // The Reader sees to that.
	index, err := frame.ReadIndex(input, input.Size())
	if err != nil {
		index, err = recovery.Scan(input, input.Size(), &config)
	}
	if err != nil {
		return nil
	}
	file, err := seek.New(input, index, config, config.MaxMemory)
	if err != nil {
		return nil
	}
	ctx, _ := config.Stop.(context.Context)
	return &bypass{file: file, ctx: cmp.Or(ctx, context.Background())}
}

func (b *bypass) Next(t *block.Text, from, to int) ([]byte, error) {
	b.buffer = piece.Resize(b.buffer, min(to-from, piece.MaxSize))
	n, err := b.file.ReadAt(b.ctx, b.buffer, t.Offset+int64(from))
	if err == io.EOF { //nolint:errorlint // ReadAt returns io.EOF itself.
		err = io.ErrUnexpectedEOF
	}
	return b.buffer[:n], err
}
