package files

import (
	"errors"
	"io"
	"os"
	"strings"
)

// ReadList returns the names in a file, or for "-" in standard input. The error is an *fs.PathError.
// If lines turn out to hold NULs, it advises nulFlag.
func ReadList(path string, separator byte, nulFlag string) (names []string, err error) {
	var content []byte
	label := path
	if path == "-" {
		label = Stdin.Label
		content, err = io.ReadAll(Stdin)
	} else {
		content, err = os.ReadFile(path)
	}
	if err != nil {
		return nil, err
	}
	text := string(content)
	if separator == '\n' {
		if strings.Contains(text, "\x00") {
			return nil, Error(label, errors.New("holds NUL bytes; use "+nulFlag+" if they end its names"))
		}
		// Editors on Windows add a byte order mark and carriage returns.
		text = strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff")+"\n", "\r\n", "\n")
	}
	for name := range strings.SplitSeq(text, string(rune(separator))) {
		if name == "-" { // in a list it is a name like any other
			name = Join(".", name)
		}
		if name != "" {
			names = append(names, name)
		}
	}
	return names, nil
}
