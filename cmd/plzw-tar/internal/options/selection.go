package options

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
)

// Patterns are shell patterns, as in GNU tar. They have NULs for their slashes, so that wildcards match those.
type Patterns []string

func hideSlashes(name string) string {
	return strings.ReplaceAll(strings.TrimRight(name, "/"), "/", "\x00")
}

// add adds a pattern, and if recursive is set, one for all that is below it.
func (list *Patterns) add(text string, recursive bool) error {
	pattern := hideSlashes(strings.ReplaceAll(text, "[!", "[^"))
	if _, err := path.Match(pattern, ""); err != nil {
		return errors.New(`the pattern has a [ or \ that is not closed`)
	}
	*list = append(*list, pattern)
	if recursive {
		*list = append(*list, pattern+"\x00*")
	}
	return nil
}

// exclude adds a pattern that may also match from any slash on.
func (list *Patterns) exclude(text string) error {
	_ = list.add("*/"+text, true) // The next call has the same error.
	return list.add(text, true)
}

// Match reports whether one of the patterns matches a name.
func (list Patterns) Match(name string) bool {
	return slices.ContainsFunc(list, func(pattern string) bool {
		matched, _ := path.Match(pattern, hideSlashes(name))
		return matched
	})
}

// wanted is the members that were asked for.
type wanted struct {
	found    map[string]bool // has every name in its plain form
	patterns map[string]Patterns
	hints    []string // Unless it is nil, each wanted member has one of these in its name.
}

// maxHints is how many searches of a name take less time than looking up all its directories.
const maxHints = 8

// plain drops what makes no difference to the file that a name extracts to.
func plain(name string) string { return path.Clean(strings.TrimLeft(name, "/")) }

// Parent is path.Dir for a clean name, in a fraction of the time.
func Parent(name string) string { return cmp.Or(name[:max(strings.LastIndexByte(name, '/'), 0)], ".") }

func hasWildcards(name string) bool { return strings.ContainsAny(name, `*?[\`) }

func (o *Options) wantNames() error {
	o.wanted = wanted{found: map[string]bool{}, patterns: map[string]Patterns{}}
	for _, given := range o.Names {
		name := plain(given.Name)
		o.wanted.found[name] = false
		if len(o.Names) <= maxHints && !o.Wildcards {
			o.wanted.hints = append(o.wanted.hints, strings.TrimSuffix(path.Base(name), "."))
		}
		if o.Wildcards && hasWildcards(name) {
			var patterns Patterns
			if err := patterns.add(name, !o.NoRecursion); err != nil {
				return fmt.Errorf("%s: %w", given.Name, err)
			}
			o.wanted.patterns[name] = patterns
		}
	}
	return nil
}

// Wants reports whether a member is to be read, and notes the names that it answers.
func (o *Options) Wants(member string) bool {
	if !o.HasNames {
		return !o.Excluded.Match(member)
	}
	isInName := func(hint string) bool { return strings.Contains(member, hint) }
	if o.wanted.hints != nil && !slices.ContainsFunc(o.wanted.hints, isInName) {
		return false
	}
	name, matched := plain(member), false
	for given, patterns := range o.wanted.patterns {
		if patterns.Match(name) {
			o.wanted.found[given], matched = true, true
		}
	}
	for above := true; above; name = Parent(name) {
		if _, isGiven := o.wanted.found[name]; isGiven {
			o.wanted.found[name], matched = true, true
		}
		above = name != "." && !o.NoRecursion
	}
	return matched && !o.Excluded.Match(member)
}

// Missing yields the names that no member has answered, each with its error.
func (o *Options) Missing(yield func(string, error) bool) {
	for _, given := range o.Names {
		text := "not found in the archive"
		if !o.Wildcards && hasWildcards(given.Name) {
			text += "; for a pattern, use --wildcards"
		}
		if !o.wanted.found[plain(given.Name)] && !yield(given.Name, errors.New(text)) {
			return
		}
	}
}
