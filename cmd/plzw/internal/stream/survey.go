package stream

import (
	"io"
	"slices"

	"github.com/plzw/plzw/cmd/plzw/internal/format"
	"github.com/plzw/plzw/cmd/plzw/internal/listing"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/unixz"
)

// Survey describes the open source from its headers. It decodes nothing, and
// seeks over the rest where it can.
func (c *Converter) Survey() (file listing.File, err error) {
	file.Format = c.format
	section := c.source.raw.Section()
	switch {
	case c.format == format.UnixZ:
		// Making a reader checks the header, which is all that .Z has.
		if _, err = unixz.NewReader(c.source); err == nil && section == nil {
			_, err = io.Copy(io.Discard, c.source)
		}
	case section != nil:
		err = c.surveyBlocks(&file, section)
	default:
		err = c.surveyBlocks(&file, c.source.Reader)
	}
	file.CompressedSize, _ = c.source.raw.Offset()
	if section != nil {
		file.CompressedSize = section.Size()
	}
	return file, err
}

func (c *Converter) surveyBlocks(file *listing.File, src io.Reader) error {
	for block, err := range lzw.Blocks(src) {
		if err != nil && file.BlockCount > 0 {
			return adviseAfterHeader(err)
		} else if err != nil {
			return suggestRecovery(err)
		}
		file.Size += int64(block.Size)
		file.BlockCount++
		if !slices.Contains(file.Methods, block.Method) {
			file.Methods = append(file.Methods, block.Method)
		}
		if c.opts.Verbosity == options.Verbose {
			file.Blocks = append(file.Blocks, block)
		}
	}
	return nil
}
