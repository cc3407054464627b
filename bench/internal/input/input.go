// Package input turns the benchmark's arguments into sets of files.
package input

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/plzw/plzw/corpus"
)

// maxFileSize leaves room to hold a file, its compressed form and its
// decompressed copy in memory, on 32-bit machines too.
const maxFileSize = min(1<<30, math.MaxInt/8)

// Set is a group of files that gets one total.
type Set struct {
	Name    string
	About   string // where the files come from, if Name does not say
	Files   []File
	Missing []string // files of the corpus that are not here
	// MissingPercent is the share of the corpus's bytes that is in Missing.
	MissingPercent float64
	// Skipped lists what is empty or not a regular file.
	Skipped []string
}

// File is a file that is not empty, on disk or in memory.
type File struct {
	Name string // within its set
	Path string // for a file in memory, what messages call it
	Size int64
	data []byte // nil for a file on disk
}

// InMemory returns a file that holds data.
func InMemory(name string, data []byte) File {
	return File{Name: name, Path: name, Size: int64(len(data)), data: data}
}

// Partial reports whether the set is a corpus with files missing.
func (s Set) Partial() bool { return len(s.Missing) > 0 }

// Label returns the set's name, marked if the set is partial.
func (s Set) Label() string {
	if s.Partial() {
		return s.Name + " (partial)"
	}
	return s.Name
}

// Size returns the bytes in all the set's files.
func (s Set) Size() (size int64) {
	for _, f := range s.Files {
		size += f.Size
	}
	return size
}

// Resolve returns a set for each folder or corpus in args, and one more for
// all the single files. A path that exists wins over a corpus of that name.
// With no args it returns files of the Go installation.
func Resolve(args []string, corpora []corpus.Corpus) ([]Set, error) {
	if len(args) == 0 {
		set, err := fromGo("go", goSamples)
		return []Set{set}, err
	}
	var sets []Set
	singles := Set{Name: "files"}
	for i, arg := range args {
		if slices.Contains(args[:i], arg) {
			continue
		}
		var set Set
		info, err := os.Stat(arg)
		isCorpus := slices.ContainsFunc(corpora, func(c corpus.Corpus) bool { return c.Name == arg })
		switch {
		case err == nil && info.IsDir():
			set, err = Folder(arg, corpora)
		case err == nil && !info.Mode().IsRegular():
			err = fmt.Errorf("%s: not a regular file", arg)
		case err == nil:
			err = singles.add(arg, arg, info)
		case isCorpus || errors.Is(err, fs.ErrNotExist):
			set, err = Named(arg, corpora)
		}
		if err != nil {
			return nil, err
		}
		if len(set.Files) > 0 {
			sets = append(sets, set)
		}
	}
	if len(singles.Files) > 0 {
		sets = append(sets, singles)
	} else if len(singles.Skipped) > 0 {
		return nil, fmt.Errorf("%s: empty, so there is nothing to measure", strings.Join(singles.Skipped, ", "))
	}
	return sets, nil
}

// Named returns one of corpora, or a set made from the Go installation.
func Named(name string, corpora []corpus.Corpus) (Set, error) {
	if makeSet, ok := goSets[name]; ok {
		return fromGo(name, makeSet)
	}
	for _, c := range corpora {
		if c.Name == name {
			return fromCorpus(c)
		}
	}
	return Set{}, fmt.Errorf("%s: no such file, folder or corpus", name)
}

// Folder returns the files in and below dir, following no links there.
func Folder(dir string, corpora []corpus.Corpus) (Set, error) {
	set := Set{Name: filepath.Clean(dir)}
	root := dir + string(filepath.Separator) // so that dir itself may be a link
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		info, infoErr := entry.Info()
		name, nameErr := filepath.Rel(root, path)
		if err := cmp.Or(infoErr, nameErr); err != nil {
			return err
		}
		return set.add(filepath.ToSlash(name), path, info)
	})
	if err != nil {
		return Set{}, err
	}
	if len(set.Files) == 0 {
		return Set{}, fmt.Errorf("%s: holds no regular file with data in it", dir)
	}
	set.recognise(dir, corpora)
	return set, nil
}

// add adds a file, or refuses it now rather than after minutes of measuring.
func (s *Set) add(name, path string, info fs.FileInfo) error {
	if !info.Mode().IsRegular() || info.Size() == 0 {
		s.Skipped = append(s.Skipped, name)
		return nil
	}
	if info.Size() > maxFileSize {
		return fmt.Errorf("%s: larger than %s, and files are measured in memory; try a part of it",
			path, humanize.IBytes(maxFileSize))
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	s.Files = append(s.Files, File{Name: name, Path: path, Size: info.Size()})
	return file.Close()
}

// Read returns the file's content, which the caller must not change.
func (f File) Read() ([]byte, error) {
	if f.data != nil {
		return f.data, nil
	}
	data, err := os.ReadFile(f.Path)
	if err == nil && int64(len(data)) != f.Size {
		return nil, fmt.Errorf("%s: its size changed during the benchmark", f.Path)
	}
	return data, err
}
