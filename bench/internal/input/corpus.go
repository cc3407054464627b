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
			set.markMissing(c, f)
		case err != nil:
			return Set{}, fmt.Errorf("%w; `plzw-bench fetch %s` replaces it", err, c.Name)
		default:
			set.Files = append(set.Files, File{Name: f.Name, Path: filepath.Join(dir, f.Name), Size: f.Size})
		}
	}
	if len(set.Files) == 0 {
		return Set{}, fmt.Errorf("%s: the corpus is not in %s; `plzw-bench fetch %[1]s` downloads it", c.Name, dir)
	}
	return set, nil
}

func (s *Set) markMissing(c corpus.Corpus, missing ...corpus.File) {
	var total int64
	for _, f := range c.Files {
		total += f.Size
	}
	for _, f := range missing {
		s.Missing = append(s.Missing, f.Name)
		s.MissingPercent += 100 * float64(f.Size) / float64(total)
	}
}

// recognise credits a corpus that was given as the folder dir, and notes its
// missing files, so that a partial corpus cannot pass for a whole one. The
// folder counts as a corpus if most of its files are from it, or if one is and
// the names agree. It is renamed only if it holds nothing else.
func (s *Set) recognise(dir string, corpora []corpus.Corpus) {
	for _, c := range corpora {
		var missing []corpus.File
		for _, f := range c.Files {
			listed := slices.ContainsFunc(s.Files, func(own File) bool { return own.Name == f.Name })
			if !listed || f.Verify(dir) != nil {
				missing = append(missing, f)
			}
		}
		found := len(c.Files) - len(missing)
		if 2*found > len(s.Files) || found > 0 && filepath.Base(s.Name) == c.Name {
			s.About = c.Credit
			s.markMissing(c, missing...)
			if found == len(s.Files) {
				s.Name = c.Name
			} else {
				s.About += ", and other files"
			}
			return
		}
	}
}
