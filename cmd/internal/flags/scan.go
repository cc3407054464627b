package flags

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// Use is one flag on the command line, with its value.
type Use[O any] struct {
	Flag  *Flag[O]
	Value string
	After int // how many file names precede it
}

// Apply sets the flag in o.
func (u Use[O]) Apply(o O) error {
	if err := u.Flag.Set(o, u.Value); err != nil {
		return fmt.Errorf("%s '%s': %w", u.Flag.Name(), u.Value, err)
	}
	return nil
}

// Table returns the flag that has a spelling, or nil.
type Table[O any] func(spelling string) *Flag[O]

// Scan splits a command line into flags and file names, by the rules of GNU
// getopt_long but for two: digits that stand together are one level, and a flag
// is never taken for the value of the one before it.
func (lookUp Table[O]) Scan(args []string) (uses []Use[O], names []string, err error) {
	for i := 0; i < len(args); i++ {
		word := args[i]
		if word == "--" {
			return uses, append(names, args[i+1:]...), nil
		}
		if !startsWithDash(word) {
			names = append(names, word)
			continue
		}
		found, wantsNext, err := lookUp.scanWord(word)
		if err != nil {
			return nil, nil, err
		}
		last := &found[len(found)-1]
		nextIsChoice := last.Value == "" && i+1 < len(args) && slices.Contains(last.Flag.Choices, args[i+1])
		if wantsNext || last.Flag.Optional && nextIsChoice {
			if last.Value, err = lookUp.separateValue(last.Flag, args[i+1:]); err != nil {
				return nil, nil, err
			}
			i++
		}
		for _, use := range found {
			use.After = len(names)
			uses = append(uses, use)
		}
	}
	return uses, names, nil
}

func startsWithDash(word string) bool { return word != "-" && strings.HasPrefix(word, "-") }

// separateValue returns the first of rest as the value of flag.
func (lookUp Table[O]) separateValue(flag *Flag[O], rest []string) (string, error) {
	if len(rest) == 0 {
		return "", fmt.Errorf("%s needs an argument", flag.Name())
	}
	value := rest[0]
	if !startsWithDash(value) {
		return value, nil
	}
	// Other compressors' short flags do not count, or few words would be left that are no flags.
	uses, _, err := lookUp.scanWord(value)
	isOurs := err == nil && !slices.ContainsFunc(uses, func(u Use[O]) bool { return u.Flag.Borrowed })
	if isOurs || strings.HasPrefix(value, "--") {
		return "", fmt.Errorf("%s needs an argument, but %s looks like a flag; to mean it, write %[1]s=%[2]s",
			flag.Name(), value)
	}
	return value, nil
}

// scanWord reads the flags in one word. If wantsNext is set, the value of the
// last one is the next word.
func (lookUp Table[O]) scanWord(word string) (uses []Use[O], wantsNext bool, err error) {
	if !strings.HasPrefix(word, "--") {
		return lookUp.scanShort(word)
	}
	name, value, hasValue := strings.Cut(word, "=")
	flag := lookUp(name)
	switch {
	case flag == nil:
		return nil, false, errors.New("unknown flag: " + name)
	case flag.Instead != "":
		return nil, false, flag.refusal()
	case name == "--fast" && IsNumber(value): // zstd's degrees of speed all mean our lowest level
		value = ""
	case flag.Value == "" && hasValue:
		return nil, false, errors.New(name + " takes no value")
	}
	return []Use[O]{{Flag: flag, Value: value}}, flag.Value != "" && !flag.Optional && !hasValue, nil
}

func (lookUp Table[O]) scanShort(word string) (uses []Use[O], wantsNext bool, err error) {
	for rest := word[1:]; rest != ""; {
		var name, value string
		name, value, rest = cutShort(rest)
		flag := lookUp("-" + name)
		switch {
		case flag == nil:
			return nil, false, fmt.Errorf("unknown flag: -%s in %s", name, word)
		case flag.Instead != "":
			return nil, false, flag.refusal()
		case flag.Value == "" && strings.HasPrefix(rest, "="):
			return nil, false, errors.New(flag.Name() + " takes no value")
		case flag.Value == "":
			uses = append(uses, Use[O]{Flag: flag, Value: value})
		case len(rest) > 1 && rest[0] == '=':
			return append(uses, Use[O]{Flag: flag, Value: rest[1:]}), false, nil
		default:
			return append(uses, Use[O]{Flag: flag, Value: rest}), rest == "", nil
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

// IsNumber reports whether text is all digits.
func IsNumber(text string) bool { return text != "" && strings.Trim(text, digits) == "" }

func (f *Flag[O]) refusal() error {
	return Refusal{Err: errors.New(f.Name() + " is not supported: " + f.Instead)}
}
