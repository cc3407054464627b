package main

import (
	"bufio"
	"io"
	"slices"

	"github.com/plzw/plzw/cmd/plzw/internal/format"
	"github.com/plzw/plzw/cmd/plzw/internal/listing"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/unixz"
)

// list does the jobs of --list.
func (c *command) list(jobs []*job) {
	out := bufio.NewWriter(standardOutput{})
	printer := listing.NewTable(out)
	if c.JSON {
		printer = listing.NewJSON(out)
	}
	for _, j := range jobs {
		if !j.settled {
			if file, err := c.survey(j); err != nil {
				j.fail(err)
			} else {
				printer.Print(file)
			}
		}
		if out.Flush() != nil {
			break
		}
		if !c.JSON {
			c.report(j)
		}
	}
	printer.End()
	c.checkOutput(out.Flush())
	// On a terminal, an earlier message would land in the middle of the array.
	if c.JSON {
		for _, j := range jobs {
			c.report(j)
		}
	}
}

// survey reads a file's framing, and seeks over the rest where it can.
func (c *command) survey(j *job) (listing.File, error) {
	file := listing.File{Name: j.name}
	in, err := c.openInput(j)
	if err != nil {
		return file, err
	}
	defer in.close()
	section, buffered := in.section(), bufio.NewReader(in)
	var source io.Reader = buffered
	if section != nil {
		source = section
	}
	switch file.Format, err = format.Detect(buffered); {
	case err != nil:
	case file.Format == format.Foreign:
		err = format.Refusal(buffered)
	case file.Format == format.Plzw:
		err = c.surveyBlocks(&file, source)
	default:
		// Making a reader checks the header, which is all that .Z has.
		if _, err = unixz.NewReader(buffered); err == nil && section == nil {
			_, err = io.Copy(io.Discard, buffered)
		}
	}
	file.CompressedSize = in.count
	if section != nil {
		file.CompressedSize = section.Size()
	}
	return file, err
}

func (c *command) surveyBlocks(file *listing.File, source io.Reader) error {
	for block, err := range lzw.Blocks(source) {
		if err != nil && file.BlockCount > 0 {
			return advise(err)
		} else if err != nil {
			return adviseRecovery(err)
		}
		file.Size += int64(block.Size)
		file.BlockCount++
		if !slices.Contains(file.Methods, block.Method) {
			file.Methods = append(file.Methods, block.Method)
		}
		if c.Verbosity == options.Verbose {
			file.Blocks = append(file.Blocks, block)
		}
	}
	return nil
}
