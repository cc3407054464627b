package options

import (
	"errors"
	"slices"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/flags"
)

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
