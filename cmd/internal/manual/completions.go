package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/plzw/plzw/cmd/internal/flags"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

// commands is the names that the completions serve.
var commands = append([]string{"plzw"}, slices.Sorted(maps.Keys(options.OtherNames))...)

// offered returns our flags, and those of other compressors that have an effect.
func offered() []*options.Flag {
	flags := slices.Clone(options.Flags)
	for _, set := range options.BorrowedFlags {
		flags = append(flags, set.Flags()...)
	}
	return slices.DeleteFunc(flags, func(flag *options.Flag) bool { return flag.Summary == "" })
}

// bashOutline leaves file names to the shell, which knows how to quote them:
// "-o default" completes them whenever the function offers nothing.
const bashOutline = `# bash completion for plzw
_plzw() {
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
%s	*) [[ $current == -* ]] && offers='%s' ;;
	esac
	for word in $offers; do
		[[ $word == "$current"* ]] && COMPREPLY+=("$word")
	done
	return 0
}
complete -o default -F _plzw %s
`

func bash() string {
	var cases strings.Builder
	var all []string
	for _, flag := range offered() {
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
	return fmt.Sprintf(bashOutline, cases.String(), strings.Join(all, " "), strings.Join(commands, " "))
}

func zsh() string {
	escape := strings.NewReplacer(":", `\:`, "[", `\[`, "]", `\]`).Replace
	var script strings.Builder
	script.WriteString("#compdef " + strings.Join(commands, " ") + "\n\n_arguments -s -S \\\n")
	for _, flag := range offered() {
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

func fish() string {
	var script strings.Builder
	script.WriteString("# fish completion for plzw\n")
	for _, flag := range offered() {
		script.WriteString("complete -c plzw")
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
	for _, name := range commands[1:] {
		script.WriteString("complete -c " + name + " -w plzw\n")
	}
	return script.String()
}

// quote makes text one word, in all three shells.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
