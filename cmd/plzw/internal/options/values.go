package options

import (
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/plzw/plzw/cmd/internal/bytesize"
	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/flags"
)

func setOutput(o *Options, value string) error {
	if value == "" {
		return errors.New("want a file name")
	}
	o.Output = value
	return nil
}

func setOutputDir(o *Options, value string) error {
	if value == "" {
		return errors.New("want the name of a directory")
	}
	o.OutputDir = value
	return nil
}

func setSuffix(o *Options, value string) error {
	if value == "" || strings.ContainsAny(value, "/"+string(os.PathSeparator)) {
		return errors.New("want an ending for a file name, such as .lz")
	}
	o.Suffix = value
	return nil
}

func setFlushTimeout(o *Options, value string) (err error) {
	if flags.IsNumber(value) {
		value += "ms"
	}
	if o.FlushTimeout, err = time.ParseDuration(value); err != nil || o.FlushTimeout < 0 {
		return errors.New("want milliseconds, or a time such as 2s")
	}
	return nil
}

func setRange(o *Options, value string) error {
	offsetText, lengthText, hasColon := strings.Cut(value, ":")
	offsetText, fromEnd := strings.CutPrefix(offsetText, "-")
	offset, offsetOK := bytesize.Parse(offsetText)
	length, lengthOK := bytesize.Parse(lengthText)
	if lengthText == "" {
		length, lengthOK = math.MaxInt64, true
	}
	if !hasColon || !offsetOK || !lengthOK {
		return errors.New("want OFFSET:LENGTH, such as 1GiB:4096, or -1K: for the end")
	}
	o.Range = &Range{Offset: offset, Length: length, FromEnd: fromEnd}
	return nil
}

// nameList is a file that holds the names of inputs.
type nameList struct {
	path      string // or Standard
	separator byte
}

func addList(separator byte) flags.Setter[*Options] {
	return func(o *Options, path string) error {
		if path == "" {
			return errors.New("want a file name, or - for standard input")
		}
		o.lists = append(o.lists, nameList{path, separator})
		return nil
	}
}

// resolveInputs adds the names in the lists to Files. An empty list means no
// input at all: only a command line with neither names nor lists is a filter.
func (o *Options) resolveInputs() error {
	if len(o.Files) == 0 && len(o.lists) == 0 {
		o.Files = []string{Standard}
	}
	for _, list := range o.lists {
		if list.path == Standard && slices.Contains(o.Files, Standard) {
			return errors.New("standard input cannot be both a list of files and one of them")
		}
		names, err := files.ReadList(list.path, list.separator, "--files0-from")
		if err != nil {
			return err
		}
		o.Files = append(o.Files, names...)
	}
	return nil
}
