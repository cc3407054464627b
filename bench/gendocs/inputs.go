package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/corpus"
)

// trialFileSize is how much of each file a trial measures.
const trialFileSize = 64 << 10

// findCodecs returns the codecs to measure on the sets, after checking that every program is there.
func findCodecs() ([]codec.Codec, error) {
	codecs, absent, err := codec.Select([]string{"all"})
	if err != nil {
		return nil, err
	}
	for _, program := range specialistPrograms {
		if _, err := exec.LookPath(program); err != nil {
			absent = append(absent, program)
		}
	}
	if len(absent) > 0 {
		return nil, fmt.Errorf("programs are missing for %s", strings.Join(absent, ", "))
	}
	for i := range codecs {
		codecs[i].Once = slices.Contains(slowCodecs, codecs[i].Name)
	}
	return codecs, nil
}

// withoutLevels leaves out plzw's library, whose sizes are those of the command.
func withoutLevels(codecs []codec.Codec) []codec.Codec {
	return slices.DeleteFunc(slices.Clone(codecs),
		func(c codec.Codec) bool { return c.Level() != "" && c.Program == nil })
}

// named returns a fresh copy of a codec.
func named(name string) codec.Codec {
	all := codec.All()
	return all[slices.IndexFunc(all, func(c codec.Codec) bool { return c.Name == name })]
}

func (s settings) load(names ...string) (sets []input.Set, err error) {
	for _, name := range names {
		set, err := input.Named(name, corpus.All())
		if err != nil {
			return nil, err
		}
		for i, file := range set.Files {
			// flac and optipng refuse a file that is cut short.
			if kind := filepath.Ext(file.Name); s.trial != "" && kind != ".wav" && kind != ".ppm" {
				data, err := file.Read()
				if err != nil {
					return nil, err
				}
				set.Files[i] = input.InMemory(file.Name, s.shortened(data))
			}
		}
		sets = append(sets, set)
	}
	return sets, nil
}

// shortened returns as much of data as is to be measured.
func (s settings) shortened(data []byte) []byte {
	if s.trial == "" {
		return data
	}
	return data[:min(len(data), trialFileSize)]
}

// find returns the files of a selection, or an error if any is missing.
func (s selection) find(sets []input.Set) (files []input.File, _ error) {
	for _, name := range s.names {
		before := len(files)
		for _, set := range sets {
			for _, file := range set.Files {
				if name == set.Name || name == file.Name {
					files = append(files, file)
				}
			}
		}
		if len(files) == before {
			return nil, fmt.Errorf("%s is missing from its corpus; `plzw-bench fetch` downloads it", name)
		}
	}
	return files, nil
}

func concatenate(files []input.File) (all []byte, err error) {
	for _, file := range files {
		data, err := file.Read()
		if err != nil {
			return nil, err
		}
		all = append(all, data...)
	}
	return all, nil
}
