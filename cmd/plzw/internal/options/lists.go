package options

import (
	"errors"
	"io"
	"os"
	"slices"
	"strings"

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
		names, err := list.read()
		if err != nil {
			return err
		}
		o.Files = append(o.Files, names...)
	}
	return nil
}

// read returns the names, or an *fs.PathError.
func (l nameList) read() (names []string, err error) {
	var content []byte
	label := l.path
	if l.path == Standard {
		label = files.Stdin.Label
		content, err = io.ReadAll(files.Stdin)
	} else {
		content, err = os.ReadFile(l.path)
	}
	if err != nil {
		return nil, err
	}
	text := string(content)
	if l.separator == '\n' {
		if strings.Contains(text, "\x00") {
			return nil, files.Error(label, errors.New("holds NUL bytes; use --files0-from if they end its names"))
		}
		// Editors on Windows add a byte order mark and carriage returns.
		text = strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff")+"\n", "\r\n", "\n")
	}
	for name := range strings.SplitSeq(text, string(rune(l.separator))) {
		if name == Standard { // in a list it is a name like any other
			name = files.Join(".", name)
		}
		if name != "" {
			names = append(names, name)
		}
	}
	return names, nil
}
