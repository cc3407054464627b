package main

import (
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/replace"
	"github.com/plzw/plzw/corpus"
)

// trialSize is how much of each file a trial measures. scripts/round-trip knows it too.
const trialSize = 100 << 10

var (
	namedSets = strings.Fields("calgary canterbury large silesia logs json marked numbers tables missed toolchain")
	// madeSets are the folders of scripts/figure-inputs.
	madeSets = strings.Fields("deflated trees kinds small-sources large-sources bases patches")
	// groups are inputs with a name of their own.
	groups = map[string]string{"prose": "book1 + book2 + bible.txt + world192.txt + dickens", "code": "source.tar"}
	// neverCut are whole even in a trial. Programs refuse them cut, and parity needs a long file.
	neverCut = strings.Fields("music.wav speech.wav photo.ppm runtime.tar.gz noise")

	programs = strings.Fields("plzw plzw-tar compress gzip bzip2 zstd xz bzip3 brotli kanzi flac optipng par2 " +
		"xdelta3 tar pixz 7zz zip unzip")
)

// prepare finds all programs and inputs, and plans the jobs of the named blocks.
func (l *lab) prepare(ctx context.Context, names []string) error {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			return err
		}
	}
	script := filepath.Join(l.root, "scripts", "figure-inputs")
	if _, err := codec.Time(exec.CommandContext(ctx, script, l.inputs)); err != nil {
		return err
	}
	for _, name := range slices.Concat(namedSets, madeSets) {
		set, err := input.Named(name, corpus.All())
		if slices.Contains(madeSets, name) {
			set, err = input.Folder(filepath.Join(l.inputs, name), nil)
			set.Name = name
		}
		if err := cmp.Or(err, l.stage(set)); err != nil {
			return err
		}
	}
	for _, name := range names {
		if _, err := l.plan(comparisons[name]); err != nil {
			return err
		}
	}
	return nil
}

// stage copies a set to the scratch folder, so that all programs read from one file system.
func (l *lab) stage(set input.Set) error {
	dir := filepath.Join(l.scratch, set.Name)
	for i, file := range set.Files {
		data, err := file.Read()
		if l.trial != "" && !slices.Contains(neverCut, file.Name) {
			data = data[:min(len(data), trialSize)]
		}
		if err := cmp.Or(err, replace.Files(dir, map[string][]byte{file.Name: data})); err != nil {
			return err
		}
		set.Files[i] = input.File{Name: file.Name, Path: filepath.Join(dir, file.Name), Size: int64(len(data))}
	}
	l.sets = append(l.sets, set)
	return nil
}

// files returns an input's files. Its name is that of a group, or names of sets and files with " + " between them.
func (l *lab) files(name string) (files []input.File, _ error) {
	for part := range strings.SplitSeq(cmp.Or(groups[name], name), " + ") {
		before := len(files)
		for _, set := range l.sets {
			for _, file := range set.Files {
				if set.Name == part || file.Name == part && set.Name != "bases" {
					files = append(files, file)
				}
			}
		}
		if len(files) == before {
			return nil, fmt.Errorf("the input %s is missing; see `plzw-bench fetch` and scripts/figure-inputs", part)
		}
	}
	return files, nil
}

// label marks the name of a partial corpus.
func (l *lab) label(name string) string {
	if sets := l.setsNamed(name); len(sets) > 0 {
		return sets[0].Label()
	}
	return name
}
