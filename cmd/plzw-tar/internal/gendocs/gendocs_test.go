package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
)

func TestManualAndCompletions(t *testing.T) {
	dir := t.TempDir()
	if err := command.Write(dir, "v1.2.3"); err != nil {
		t.Fatal(err)
	}
	for want, line := range map[string][]string{
		"--strip-components N": {"groff", "-man", "-ww", "-Tascii", "-P-cbou", "plzw-tar.1"},
		"--wildcards": {"bash", "-c",
			`. completions/plzw-tar.bash; COMP_WORDS=(plzw-tar --wi) COMP_CWORD=1; _plzw-tar; echo "$COMPREPLY"`},
	} {
		if _, err := exec.LookPath(line[0]); err != nil {
			t.Skip(err)
		}
		var stderr strings.Builder
		cmd := exec.CommandContext(t.Context(), line[0], line[1:]...)
		cmd.Dir, cmd.Stderr = dir, &stderr
		if text, err := cmd.Output(); !strings.Contains(string(text), want) || stderr.Len() > 0 {
			t.Errorf("%s: no %s, or %v %s", line[0], want, err, &stderr)
		}
	}
}

func TestFlagsAreDocumentedAndFit(t *testing.T) {
	var reference string
	for _, name := range []string{"tar.md", "cli.md"} {
		page, err := os.ReadFile("../../../../docs/" + name)
		if err != nil {
			t.Fatal(err)
		}
		reference += string(page)
	}
	for _, flag := range options.Flags {
		if !flag.Minor && !strings.Contains(reference, "`"+flag.Name()) {
			t.Errorf("the docs lack %s", flag.Name())
		}
	}
	for line := range strings.Lines(options.Help()) {
		if len(line) > 81 {
			t.Errorf("too wide: %s", line)
		}
	}
}
