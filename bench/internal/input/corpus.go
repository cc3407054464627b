package input

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/plzw/plzw/corpus"
)

// fromCorpus returns the files of c that have been fetched.
func fromCorpus(c corpus.Corpus) (Set, error) {
	dir, err := c.Dir()
	if err != nil {
		return Set{}, err
	}
	set := Set{Name: c.Name, About: c.Credit}
	for _, f := range c.Files {
		switch err := f.Verify(dir); {
		case errors.Is(err, fs.ErrNotExist):
			set.Missing = append(set.Missing, f.Name)
		case err != nil:
			return Set{}, fmt.Errorf("%w; `plzw-bench fetch %s` replaces it", err, c.Name)
		default:
			set.Files = append(set.Files, File{Name: f.Name, Path: filepath.Join(dir, f.Name), Size: f.Size})
			if f.SHA256 == "" {
				set.SizeOnly = append(set.SizeOnly, f.Name)
			}
		}
	}
	if len(set.Files) == 0 {
		return Set{}, fmt.Errorf("%s: the corpus is not in %s; `plzw-bench fetch %[1]s` downloads it", c.Name, dir)
	}
	return set, nil
}

// recognise marks the set of the folder dir as a corpus if most of its files
// are that corpus's, or if any is and the folder bears the corpus's name. Only
// a folder with nothing else in it takes the corpus's name.
func (s *Set) recognise(dir string, corpora []corpus.Corpus) {
	for _, c := range corpora {
		var missing, sizeOnly []string
		for _, f := range c.Files {
			listed := slices.ContainsFunc(s.Files, func(own File) bool { return own.Name == f.Name })
			if !listed || f.Verify(dir) != nil {
				missing = append(missing, f.Name)
			} else if f.SHA256 == "" {
				sizeOnly = append(sizeOnly, f.Name)
			}
		}
		found := len(c.Files) - len(missing)
		if 2*found > len(s.Files) || found > 0 && filepath.Base(s.Name) == c.Name {
			s.About, s.Missing, s.SizeOnly = c.Credit, missing, sizeOnly
			if found == len(s.Files) {
				s.Name = c.Name
			} else {
				s.About += ", and other files"
			}
			return
		}
	}
}
