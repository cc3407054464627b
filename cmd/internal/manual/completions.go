package manual

import (
	"fmt"
	"strings"

	"github.com/plzw/plzw/cmd/internal/flags"
)

// bashOutline leaves file names to the shell, which knows how to quote them:
// "-o default" completes them whenever the function offers nothing.
const bashOutline = `# bash completion for %[1]s
_%[1]s() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} offers word
	COMPREPLY=()
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ $word == -- ]] && return
	done
	# bash splits --flag=value into three words.
	if [[ $current == = ]]; then
		current=
	elif [[ $previous == = ]]; then
		previous=${COMP_WORDS[COMP_CWORD-2]}
	fi
	case $previous in
%[2]s	*) [[ $current == -* ]] && offers='%[3]s' ;;
	esac
	for word in $offers; do
		[[ $word == "$current"* ]] && COMPREPLY+=("$word")
	done
	return 0
}
complete -o default -F _%[1]s %[4]s
`

func (c *Command[O]) bash() string {
	var cases strings.Builder
	var all []string
	for _, flag := range c.offered() {
		all = append(all, flag.Spellings()...)
		action := "compopt +o default 2>/dev/null"
		switch {
		case flag.Value == "" || flag.Optional:
			continue
		case flag.Value == flags.FileValue:
			action = ":"
		case flag.Value == flags.DirValue:
			action = "compopt +o default -o dirnames 2>/dev/null"
		case flag.Choices != nil:
			action += "; offers=" + quote(strings.Join(flag.Choices, " "))
		}
		fmt.Fprintf(&cases, "\t%s) %s ;;\n", strings.Join(flag.Spellings(), " | "), action)
	}
	return fmt.Sprintf(bashOutline, c.Names[0], cases.String(), strings.Join(all, " "), strings.Join(c.Names, " "))
}

func (c *Command[O]) zsh() string {
	escape := strings.NewReplacer(":", `\:`, "[", `\[`, "]", `\]`).Replace
	var script strings.Builder
	script.WriteString("#compdef " + strings.Join(c.Names, " ") + "\n\n_arguments -s -S \\\n")
	for _, flag := range c.offered() {
		var value string
		switch {
		case flag.Value == flags.FileValue:
			value = ":file:_files"
		case flag.Value == flags.DirValue:
			value = ":directory:_files -/"
		case flag.Choices != nil:
			value = fmt.Sprintf(":%s:(%s)", flag.Long, strings.Join(flag.Choices, " "))
		case flag.Value != "":
			value = ":" + escape(flag.Value) + ": "
		}
		if flag.Optional {
			value = ":" + value
		}
		for _, spelling := range flag.Spellings() {
			// "=" and "+" tell zsh that the value may be attached to the flag, and "=-" that it must.
			switch {
			case flag.Optional:
				spelling += "=-"
			case value != "" && strings.HasPrefix(spelling, "--"):
				spelling += "="
			case value != "":
				spelling += "+"
			}
			fmt.Fprintf(&script, "\t%s \\\n", quote(spelling+"["+escape(flag.Summary)+"]"+value))
		}
	}
	script.WriteString("\t'*:file:_files'\n")
	return script.String()
}

func (c *Command[O]) fish() string {
	var script strings.Builder
	script.WriteString("# fish completion for " + c.Names[0] + "\n")
	for _, flag := range c.offered() {
		script.WriteString("complete -c " + c.Names[0])
		if flag.Short != "" {
			script.WriteString(" -s " + flag.Short)
		}
		if flag.Long != "" {
			script.WriteString(" -l " + flag.Long)
		}
		switch {
		case flag.Optional:
		case flag.Value == flags.FileValue:
			script.WriteString(" -r")
		case flag.Value == flags.DirValue:
			script.WriteString(" -x -a '(__fish_complete_directories)'")
		case flag.Choices != nil:
			script.WriteString(" -x -a " + quote(strings.Join(flag.Choices, " ")))
		case flag.Value != "":
			script.WriteString(" -x")
		}
		script.WriteString(" -d " + quote(flag.Summary) + "\n")
	}
	for _, name := range c.Names[1:] {
		script.WriteString("complete -c " + name + " -w " + c.Names[0] + "\n")
	}
	return script.String()
}

// quote makes text one word, in all three shells.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
