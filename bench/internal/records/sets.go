// Package records measures preset dictionaries. Each codec trains one on a set's samples, and then
// compresses the set's other records one by one.
package records

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/corpus"
)

// Set is samples to train on, and records to measure.
type Set struct {
	Name        string
	Train, Test [][]byte
}

// recipe says how to cut a corpus's file into records.
type recipe struct {
	name, corpus, file string
	cut                func(data []byte) ([][]byte, error)
}

var recipes = []recipe{
	{"log-lines", "logs", "OpenStack_2k.log", func(data []byte) ([][]byte, error) {
		return slices.Collect(bytes.Lines(data)), nil
	}},
	{"plugins", "json", "update-center.json", func(data []byte) ([][]byte, error) {
		var whole struct{ Plugins json.RawMessage }
		if err := json.Unmarshal(data, &whole); err != nil {
			return nil, err
		}
		return members(whole.Plugins)
	}},
	{"projects", "json", "gsoc-2018.json", members},
}

// Resolve returns a Set for each name of a recipe, or folder with train and test in it. No names mean all recipes.
func Resolve(names []string) (sets []Set, err error) {
	if len(names) == 0 {
		for _, r := range recipes {
			set, err := r.make()
			if err != nil {
				return nil, err
			}
			sets = append(sets, set)
		}
	}
	for _, name := range names {
		set := Set{Name: filepath.Clean(name)}
		known := slices.IndexFunc(recipes, func(r recipe) bool { return r.name == name })
		if _, statErr := os.Stat(name); statErr != nil && known >= 0 {
			set, err = recipes[known].make()
		} else if set.Train, err = readFolder(filepath.Join(name, "train")); err == nil {
			set.Test, err = readFolder(filepath.Join(name, "test"))
		}
		if err != nil {
			return nil, err
		}
		sets = append(sets, set)
	}
	return sets, nil
}

func readFolder(dir string) (records [][]byte, _ error) {
	folders, err := input.Resolve([]string{dir}, nil)
	if err != nil {
		return nil, err
	}
	for _, file := range folders[0].Files {
		data, err := file.Read()
		if err != nil {
			return nil, err
		}
		records = append(records, data)
	}
	return records, nil
}

// make holds out every fourth record.
func (r recipe) make() (Set, error) {
	whole, err := input.Named(r.corpus, corpus.All())
	if err != nil {
		return Set{}, err
	}
	found := slices.IndexFunc(whole.Files, func(f input.File) bool { return f.Name == r.file })
	if found < 0 {
		return Set{}, fmt.Errorf("%s: %s is missing; `plzw-bench fetch %s` downloads it", r.name, r.file, r.corpus)
	}
	data, err := whole.Files[found].Read()
	if err != nil {
		return Set{}, err
	}
	all, err := r.cut(data)
	set := Set{Name: r.name}
	for i, record := range all {
		if i%4 == 3 {
			set.Test = append(set.Test, record)
		} else {
			set.Train = append(set.Train, record)
		}
	}
	return set, err
}

// members returns the values of a JSON object in order, each without spaces or needless escapes.
func members(object []byte) (values [][]byte, _ error) {
	in := json.NewDecoder(bytes.NewReader(object))
	in.UseNumber()
	if opening, err := in.Token(); err != nil || opening != json.Delim('{') {
		return nil, errors.New("not a JSON object")
	}
	for in.More() {
		if _, err := in.Token(); err != nil {
			return nil, err
		}
		value, err := appendValue(nil, in)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

func appendValue(out []byte, in *json.Decoder) ([]byte, error) {
	token, err := in.Token()
	switch token := token.(type) {
	case nil:
		return append(out, "null"...), err
	case string:
		return appendString(out, token), nil
	case json.Delim:
		out = append(out, byte(token))
		for i := 0; in.More() && err == nil; i++ {
			if token == '{' && i%2 == 1 {
				out = append(out, ':')
			} else if i > 0 {
				out = append(out, ',')
			}
			out, err = appendValue(out, in)
		}
		if err != nil {
			return nil, err
		}
		return appendClosing(out, in)
	}
	return fmt.Append(out, token), nil
}

func appendClosing(out []byte, in *json.Decoder) ([]byte, error) {
	closing, err := in.Token()
	return fmt.Append(out, closing), err
}

var escapes = map[byte]string{'"': `\"`, '\\': `\\`, '\b': `\b`, '\f': `\f`, '\n': `\n`, '\r': `\r`, '\t': `\t`}

// appendString escapes only what JSON demands. encoding/json always escapes U+2028 and U+2029 too.
func appendString(out []byte, s string) []byte {
	out = append(out, '"')
	for _, b := range []byte(s) {
		switch escape := escapes[b]; {
		case escape != "":
			out = append(out, escape...)
		case b < ' ':
			out = fmt.Appendf(out, `\u%04x`, b)
		default:
			out = append(out, b)
		}
	}
	return append(out, '"')
}
