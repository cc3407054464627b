package stream

import (
	"io"
	"slices"
	"strings"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/unixz"
)

// Contents describes one compressed file. A .Z file records nothing about its
// contents, so for it the fields after CompressedSize are zero.
type Contents struct {
	Format             Format
	ID                 string // of a file that is Trained
	CompressedSize     int64
	Size               int64
	BlockCount         int64
	Members            int64 // of a tar, by its catalog
	Parity             int   // the least percentage that any block has
	Window             int64 // the largest that any stream has
	NeedsBase          bool
	Bases              []lzw.BaseInfo  // as far as the patches describe them
	Deflated, Inflated int64           // the bytes of deflate streams that were opened, and of their text
	Methods            []lzw.Method    // in the order of their first use
	Transforms         []string        // likewise
	Dictionaries       []string        // the IDs of those that it needs, likewise
	Blocks             []lzw.BlockInfo // only with -v
}

// HandleNote counts the members on a page of a catalog.
func (c *Contents) HandleNote(note lzw.Note) {
	if page, ok := catalog.ParsePage(note); ok {
		c.Members += page.Count
	}
}

// maxListed bounds a file's lists, since it may hold any number of layouts or patches.
const maxListed = 100

// Transforms returns the layouts that were found in a block.
func Transforms(block lzw.BlockInfo) []string {
	if block.Transforms == "" {
		return nil
	}
	return strings.Split(block.Transforms, "; ")
}

// Ratio returns how many times larger the original is than its compressed form.
func Ratio(size, compressedSize int64) float64 {
	return float64(size) / float64(max(compressedSize, 1))
}

// Survey describes the open source from its headers. It decodes nothing, and
// seeks over the rest where it can.
func (c *Converter) Survey() (file Contents, err error) {
	file.Format = c.format
	section := c.source.raw.Section()
	switch {
	case c.format == UnixZ:
		// Making a reader checks the header, which is all that .Z has.
		header := c.peekUnixZHeader()
		_, err = unixz.NewReader(c.source)
		switch {
		case header.hasReservedFlags():
			err = suggestRecovery(err)
		case err != nil:
			err = beyondRecovery(err)
		case section == nil:
			_, err = io.Copy(io.Discard, c.source)
		}
	case c.format == Trained:
		file.ID, err = readID(c.source)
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

// readID checks a trained dictionary, and returns its ID.
func readID(r io.Reader) (string, error) {
	// One that is longer fails its check.
	data, err := io.ReadAll(io.LimitReader(r, 2*lzw.MaxDictionarySize))
	if err != nil {
		return "", err
	}
	d, err := lzw.NewDictionary(data)
	if err != nil {
		return "", err
	}
	return d.ID().String(), nil
}

func (c *Converter) surveyBlocks(file *Contents, src io.Reader) error {
	needed := map[lzw.DictionaryID]bool{}
	for block, err := range (lzw.ReaderConfig{Notes: file}).Blocks(src) {
		if err != nil && file.BlockCount > 0 {
			return adviseAfterHeader(err)
		} else if err != nil {
			return suggestRecovery(err)
		}
		file.Size += int64(block.Size)
		if file.BlockCount == 0 || block.Parity < file.Parity {
			file.Parity = block.Parity
		}
		file.BlockCount++
		file.Deflated += int64(block.Deflated)
		file.Inflated += int64(block.Inflated)
		file.Window, file.NeedsBase = max(file.Window, block.Window), file.NeedsBase || block.NeedsBase
		if !slices.Contains(file.Methods, block.Method) {
			file.Methods = append(file.Methods, block.Method)
		}
		for _, found := range Transforms(block) {
			if len(file.Transforms) < maxListed && !slices.Contains(file.Transforms, found) {
				file.Transforms = append(file.Transforms, found)
			}
		}
		if base := block.Base; base != nil && len(file.Bases) < maxListed && !slices.Contains(file.Bases, *base) {
			file.Bases = append(file.Bases, *base)
		}
		if id := block.Dictionary; id != 0 && !needed[id] {
			needed[id], file.Dictionaries = true, append(file.Dictionaries, id.String())
		}
		if c.opts.Verbosity == options.Verbose {
			file.Blocks = append(file.Blocks, block)
		}
	}
	return nil
}
