package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/plzw/plzw/corpus"
	"github.com/plzw/plzw/internal/printable"
)

// fetch downloads the named corpora.
func (c command) fetch(ctx context.Context, names []string) error {
	if len(names) == 0 {
		return usageError{fmt.Errorf("fetch needs a corpus: %s", corpusNames(c.corpora))}
	}
	var wanted []corpus.Corpus
	for _, name := range names {
		i := slices.IndexFunc(c.corpora, func(known corpus.Corpus) bool { return known.Name == name })
		if i < 0 {
			return usageError{fmt.Errorf("unknown corpus %q; there are %s", name, corpusNames(c.corpora))}
		}
		wanted = append(wanted, c.corpora[i])
	}
	for _, one := range wanted {
		if err := c.fetchCorpus(ctx, one); err != nil {
			return err
		}
	}
	return nil
}

// fetchCorpus downloads the files that are missing or damaged, so that a second
// try takes up where the first stopped.
func (c command) fetchCorpus(ctx context.Context, wanted corpus.Corpus) error {
	dir, err := wanted.Dir()
	if err != nil {
		return err
	}
	var size int64
	for _, file := range wanted.Files {
		if file.Verify(dir) != nil {
			progress, erase := c.newBar(wanted.Name+"/"+file.Name, true)
			err := file.Fetch(ctx, dir, progress)
			erase()
			if err != nil {
				return fmt.Errorf("fetching %s/%s: %w", wanted.Name, file.Name, err)
			}
		}
		size += file.Size
	}
	_, err = fmt.Fprintf(c.stdout, "%s: %s, %s, in %s\n  %s\n",
		wanted.Name, english.Plural(len(wanted.Files), "file", ""),
		humanize.Bytes(uint64(size)), printable.String(dir), wanted.Credit)
	return err
}
