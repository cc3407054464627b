package main

import (
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
)

// classBounds divide source files by size, in KiB: class i runs from
// classBounds[i] up to, but not including, classBounds[i+1].
var classBounds = [...]int64{0, 1, 2, 4, 8, 16, 32, 128}

const (
	classes = len(classBounds) - 1

	filesPerClass      = 100
	trialFilesPerClass = 3
)

// Our side is the library, which writes what the command does without a process for each file.
var sourcePairs = []pair{{"plzw-6", "gzip-6"}, {"plzw-6", "zstd-9"}, {"plzw-8", "zstd-19"}, {"plzw-9", "xz"}}

// source is a sample of one kind of source file.
type source struct {
	name  string
	files []input.File
}

type sourceResults struct {
	name    string
	byClass [classes][]measure.Figures
}

// classOf returns the class for a size, or classes if it is too large for any.
func classOf(size int64) (class int) {
	for class < classes && size >= classBounds[class+1]<<10 {
		class++
	}
	return class
}

// findSources samples Go's own source files, and those given by --sources.
func (s settings) findSources() (sources []source, err error) {
	goRoot, err := input.GoRoot()
	if err != nil {
		return nil, err
	}
	limit := filesPerClass
	if s.trial != "" {
		limit = trialFilesPerClass
	}
	for _, arg := range append([]string{"Go=" + filepath.Join(goRoot, "src", "*.go")}, s.sources...) {
		name, glob, _ := strings.Cut(arg, "=")
		dir, pattern := filepath.Split(glob)
		if name == "" || dir == "" {
			return nil, fmt.Errorf("--sources %s: not of the form NAME=DIR/PATTERN", arg)
		}
		files, err := sampleFiles(dir, pattern, limit)
		if err != nil {
			return nil, fmt.Errorf("--sources %s: %w", arg, err)
		}
		sources = append(sources, source{name, files})
	}
	return sources, nil
}

// sampleFiles returns up to limit files of each class, evenly spaced among the
// files in and below dir whose names match pattern.
func sampleFiles(dir, pattern string, limit int) (sample []input.File, err error) {
	var byClass [classes][]input.File
	err = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		if matches, err := filepath.Match(pattern, entry.Name()); !matches {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		if class := classOf(info.Size()); info.Size() > 0 && class < classes {
			byClass[class] = append(byClass[class], input.File{Name: entry.Name(), Path: path, Size: info.Size()})
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, files := range byClass {
		count := min(len(files), limit)
		for i := range count {
			sample = append(sample, files[i*len(files)/count])
		}
	}
	if len(sample) == 0 {
		return nil, fmt.Errorf("no file of 1 byte to %d KiB matches", classBounds[classes])
	}
	return sample, nil
}

func (s source) measure(ctx context.Context) (sourceResults, error) {
	var names []string
	for _, p := range sourcePairs {
		names = append(names, p.ours, p.theirs)
	}
	codecs, _, err := codec.Select(names)
	if err != nil {
		return sourceResults{}, err
	}
	measured, err := measure.Plan{Sets: []input.Set{{Name: s.name, Files: s.files}}, Codecs: codecs, Runs: 1}.Run(ctx)
	if err != nil {
		return sourceResults{}, err
	}
	results := sourceResults{name: s.name}
	for _, file := range measured.Sets[0].PerFile {
		class := classOf(file.Size)
		results.byClass[class] = append(results.byClass[class], file)
	}
	return results, nil
}
