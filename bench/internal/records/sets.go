// Package records measures preset dictionaries. Each codec trains one on a set's samples, and then
// compresses the set's other records one by one.
package records

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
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
	corpus, file string
	cut          func(data []byte) ([][]byte, error)
}

var recipes = map[string]recipe{
	"log-lines": {"logs", "OpenStack_2k.log", func(data []byte) ([][]byte, error) {
		return slices.Collect(bytes.Lines(data)), nil
	}},
	"plugins": {"json", "update-center.json", func(data []byte) ([][]byte, error) {
		var whole struct{ Plugins json.RawMessage }
		wholeErr := json.Unmarshal(data, &whole)
		plugins, err := members(whole.Plugins)
		return plugins, cmp.Or(wholeErr, err)
	}},
	"projects": {"json", "gsoc-2018.json", members},
}

// Resolve returns a Set for each name of a recipe, or folder with train and test in it. No names mean all recipes.
func Resolve(names []string) (sets []Set, err error) {
	defaults := len(names) == 0
	if defaults {
		names = slices.Sorted(maps.Keys(recipes))
	}
	for _, name := range names {
		set := Set{Name: filepath.Clean(name)}
		r, known := recipes[name]
		if _, statErr := os.Stat(name); known && (defaults || statErr != nil) {
			set, err = r.make(name)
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
func (r recipe) make(name string) (Set, error) {
	whole, err := input.Named(r.corpus, corpus.All())
	if err != nil {
		return Set{}, err
	}
	found := slices.IndexFunc(whole.Files, func(f input.File) bool { return f.Name == r.file })
	if found < 0 {
		return Set{}, fmt.Errorf("%s: %s is missing; `plzw-bench fetch %s` downloads it", name, r.file, r.corpus)
	}
	data, err := whole.Files[found].Read()
	if err != nil {
		return Set{}, err
	}
	all, err := r.cut(data)
	set := Set{Name: name}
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
	if opening, err := in.Token(); err != nil || opening != json.Delim('{') {
		return nil, errors.New("not a JSON object")
	}
	for in.More() {
		var value json.RawMessage
		var compact bytes.Buffer
		_, keyErr := in.Token()
		valueErr := in.Decode(&value)
		if err := cmp.Or(keyErr, valueErr, json.Compact(&compact, value)); err != nil {
			return nil, err
		}
		values = append(values, escape.ReplaceAllFunc(compact.Bytes(), unescape))
	}
	return values, nil
}

// escape matches one character's escape in a JSON string. Beyond 16 bits, that is a pair of surrogates.
var escape = regexp.MustCompile(`(?i)\\ud[89ab]..\\u....|\\u....|\\.`)

// unescape returns the character itself, unless JSON demands its escape.
func unescape(escaped []byte) []byte {
	var char string
	err := json.Unmarshal(fmt.Appendf(nil, `"%s"`, escaped), &char)
	if err != nil || char < " " || char == `"` || char == `\` {
		return escaped
	}
	return []byte(char)
}
