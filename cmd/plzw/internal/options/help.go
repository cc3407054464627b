package options

import "github.com/plzw/plzw/cmd/internal/flags"

// Examples appear in the help and the manual page.
var Examples = []flags.Example{
	{Command: "plzw -9 notes.txt", Effect: "write notes.txt.plzw, keep notes.txt"},
	{Command: "plzw -d notes.txt.plzw", Effect: "restore notes.txt"},
	{Command: "tar -I plzw -cf d.tar.plzw d", Effect: "archive the directory d; or use plzw-tar"},
}

// Help returns the text of --help, or if long is set, of --long-help.
func Help(long bool) string {
	return "Usage: plzw [FLAG]... [FILE]...\n" +
		"Compress each FILE to FILE.plzw. With no FILE, or -, be a filter.\n\n" + flags.Help(Flags, Examples, long)
}
