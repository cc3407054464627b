package main

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

// output runs a program among the generated files. It must print no warning.
func output(t *testing.T, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(err)
	}
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = t.TempDir()
	if err := command().Write(cmd.Dir, "v1.2.3"); err != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	cmd.Stderr, cmd.Env = &stderr, append(os.Environ(), "HOME="+t.TempDir(), "LC_ALL=C")
	text, err := cmd.Output()
	if err != nil || stderr.Len() > 0 {
		t.Fatalf("%s: %v\n%s", program, err, &stderr)
	}
	return string(text)
}

func TestManualRenders(t *testing.T) {
	page := output(t, "groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=300n", "plzw.1")
	wanted := []string{"plzw v1.2.3", options.Examples[0].Command, "--to-stdout As --stdout.", "--ultra,", "--robot,"}
	for _, flag := range options.Flags {
		if !flag.Minor {
			wanted = append(wanted, strings.Join(flag.Spellings(), ", "), flag.Summary[1:], flag.Detail)
		}
	}
	page = strings.Join(strings.Fields(page), " ")
	for _, want := range wanted {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

// zshDriver completes a line in an interactive zsh, since no other will, and
// prints what the terminal then shows.
const zshDriver = `
zmodload zsh/zpty
zpty shell zsh -fi
zpty -w shell "PS1=; LISTMAX=999; fpath=($PWD/completions \$fpath); autoload compinit; compinit -u -D"
zpty -w shell "bindkey -e; stop() { exit }; zle -N stop; bindkey '^X' stop; print ready\$((1+1))"
zpty -r shell seen '*ready2*'
zpty -w -n shell "$1"$'\t\C-x'
zpty -r shell
`

func TestCompletions(t *testing.T) {
	shells := map[string]func(t *testing.T, line string) string{
		"bash": func(t *testing.T, line string) string {
			return output(t, "bash", "-c", `. completions/plzw.bash; read -ra COMP_WORDS <<<"${1//=/ = }"
				COMP_CWORD=$((${#COMP_WORDS[@]}-1)); _plzw; echo "${COMPREPLY[@]}"`, "bash", line)
		},
		"fish": func(t *testing.T, line string) string {
			return output(t, "fish", "--no-config", "-c", "source completions/plzw.fish; complete -C $argv[1]", line)
		},
		"zsh": func(t *testing.T, line string) string {
			return output(t, "zsh", "-fc", "export TERM=dumb LINES=200; "+zshDriver, "zsh", line)
		},
	}
	var spellings []string
	for _, flag := range slices.Concat(options.Flags, command().Borrowed) {
		if flag.Summary != "" {
			spellings = append(spellings, flag.Spellings()...)
		}
	}
	for name, complete := range shells {
		t.Run(name, func(t *testing.T) {
			for line, wanted := range map[string][]string{
				"plzw -":           spellings,
				"plzw --method pr": {"prefix"},
				"plzw --output-d":  {"--output-dir"},
				"plzw --code=ti":   {"tiered"},
			} {
				text := complete(t, line)
				words := strings.FieldsFunc(text, func(r rune) bool { return r <= ' ' || r == '=' })
				for _, want := range wanted {
					if !slices.Contains(words, want) {
						t.Fatalf("%q does not offer %s:\n%q", line, want, text)
					}
				}
			}
		})
	}
}
