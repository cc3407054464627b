package options

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// use is one flag on the command line, with its value.
type use struct {
	flag  *Flag
	value string
}

// scan splits a command line into flags and file names, by the rules of GNU
// getopt_long but for two: digits that stand together are one level, and a flag
// is never taken for the value of the one before it.
func scan(args []string) (uses []use, names []string, err error) {
	for i := 0; i < len(args); i++ {
		word := args[i]
		if word == "--" {
			return uses, append(names, args[i+1:]...), nil
		}
		if !startsWithDash(word) {
			names = append(names, word)
			continue
		}
		found, wantsNext, err := scanWord(word)
		if err != nil {
			return nil, nil, err
		}
		if wantsNext {
			last := &found[len(found)-1]
			if last.value, err = separateValue(last.flag, args[i+1:]); err != nil {
				return nil, nil, err
			}
			i++
		}
		uses = append(uses, found...)
	}
	return uses, names, nil
}

func startsWithDash(word string) bool { return word != Standard && strings.HasPrefix(word, "-") }

// separateValue returns the first of rest as the value of flag.
func separateValue(flag *Flag, rest []string) (string, error) {
	if len(rest) == 0 {
		return "", fmt.Errorf("%s needs an argument", flag.Name())
	}
	value := rest[0]
	if !startsWithDash(value) {
		return value, nil
	}
	// Other compressors' short flags do not count, or few words would be left that are no flags.
	uses, _, err := scanWord(value)
	isOurs := err == nil && !slices.ContainsFunc(uses, func(u use) bool { return u.flag.borrowed })
	if isOurs || strings.HasPrefix(value, "--") {
		return "", fmt.Errorf("%s needs an argument, but %s looks like a flag; to mean it, write %[1]s=%[2]s",
			flag.Name(), value)
	}
	return value, nil
}

// scanWord reads the flags in one word. If wantsNext is set, the value of the
// last one is the next word.
func scanWord(word string) (uses []use, wantsNext bool, err error) {
	if !strings.HasPrefix(word, "--") {
		return scanShort(word)
	}
	name, value, hasValue := strings.Cut(word, "=")
	flag := lookUp(name)
	switch {
	case flag == nil:
		return nil, false, errors.New("unknown flag: " + name)
	case flag.instead != "":
		return nil, false, flag.refusal()
	case name == "--fast" && isNumber(value): // zstd's degrees of speed all mean our lowest level
		value = ""
	case flag.Value == "" && hasValue:
		return nil, false, errors.New(name + " takes no value")
	}
	return []use{{flag, value}}, flag.Value != "" && !flag.Optional && !hasValue, nil
}

func scanShort(word string) (uses []use, wantsNext bool, err error) {
	for rest := word[1:]; rest != ""; {
		var name, value string
		name, value, rest = cutShort(rest)
		flag := lookUp("-" + name)
		switch {
		case flag == nil:
			return nil, false, fmt.Errorf("unknown flag: -%s in %s", name, word)
		case flag.instead != "":
			return nil, false, flag.refusal()
		case flag.Value == "" && strings.HasPrefix(rest, "="):
			return nil, false, errors.New(flag.Name() + " takes no value")
		case flag.Value == "":
			uses = append(uses, use{flag, value})
		case len(rest) > 1 && rest[0] == '=':
			return append(uses, use{flag, rest[1:]}), false, nil
		default:
			return append(uses, use{flag, rest}), rest == "", nil
		}
	}
	return uses, false, nil
}

// cutShort cuts the first flag off a cluster such as "dc" or "19v". A number
// from 10 up stands for -9, and is returned as its value.
func cutShort(cluster string) (name, value, rest string) {
	rest = strings.TrimLeft(cluster, digits)
	if rest == cluster {
		_, size := utf8.DecodeRuneInString(cluster)
		return cluster[:size], "", cluster[size:]
	}
	switch number := strings.TrimLeft(cluster[:len(cluster)-len(rest)], "0"); len(number) {
	case 0:
		return "0", "", rest
	case 1:
		return number, "", rest
	default:
		return "9", number, rest
	}
}

const digits = "0123456789"

func isNumber(text string) bool { return text != "" && strings.Trim(text, digits) == "" }

func (f *Flag) refusal() error {
	return Refusal{errors.New(f.Name() + " is not supported: " + f.instead)}
}

func lookUp(spelling string) *Flag {
	flag := find(Flags, spelling)
	for i := 0; flag == nil && i < len(BorrowedFlags); i++ {
		flag = find(BorrowedFlags[i].Flags(), spelling)
	}
	return flag
}

func find(flags []*Flag, spelling string) *Flag {
	for _, flag := range flags {
		if flag.Short != "" && spelling == "-"+flag.Short || flag.Long != "" && spelling == "--"+flag.Long {
			return flag
		}
	}
	return nil
}
