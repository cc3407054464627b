// Package codec puts plzw and its peers behind one interface.
package codec

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// A Step compresses or decompresses src into the empty slice dst, growing it if
// need be, and says how long the work itself took.
type Step func(ctx context.Context, dst, src []byte) ([]byte, time.Duration, error)

// Codec is a compressor at one setting. It keeps its encoder and decoder between
// calls, so it is not for concurrent use.
type Codec struct {
	Name       string // for --codecs, the tables and the plots
	About      string
	Compress   Step
	Decompress Step
	Program    *Program // nil unless it runs as a process
}

// ErrUnknown reports a word that picks no codec.
var ErrUnknown = errors.New("unknown codec")

// Select returns the codecs that the words pick, in the order of [All]. A word
// is a codec's name, the start of names up to a hyphen, "default" (all but the
// programs), "programs" or "all". No words means "default".
//
// A program that is not installed is an error if it was named in full, and is
// otherwise listed in absent.
func Select(words []string) (picked []Codec, absent []string, err error) {
	if len(words) == 0 {
		words = []string{"default"}
	}
	all := All()
	for _, word := range words {
		if !slices.ContainsFunc(all, func(c Codec) bool { return c.matches(word) }) {
			return nil, nil, fmt.Errorf("%w %q", ErrUnknown, word)
		}
	}
	for _, c := range all {
		switch {
		case !slices.ContainsFunc(words, c.matches):
		case c.Program == nil || c.Program.Installed():
			picked = append(picked, c)
		case slices.Contains(words, c.Name):
			return nil, nil, fmt.Errorf("%s: the program %s is not installed", c.Name, c.Program.Name)
		default:
			absent = append(absent, c.Name)
		}
	}
	if len(picked) == 0 {
		return nil, nil, fmt.Errorf("not installed: %s", strings.Join(absent, ", "))
	}
	return picked, absent, nil
}

func (c Codec) matches(word string) bool {
	long := strings.HasPrefix(c.Name, "long-") // Only its name, or the start of it, picks a setting for far repeats.
	switch word {
	case "all":
		return !long
	case "default":
		return c.Program == nil
	case "programs":
		return c.Program != nil && !long
	}
	return c.Name == word || strings.HasPrefix(c.Name, word+"-")
}
