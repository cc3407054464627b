// Package selection decides which names a command line means, by the rules of GNU tar.
package selection

import (
	"errors"
	"path"
	"slices"
	"strings"
)

// pattern is a shell pattern for path.Match, with NULs for its slashes, so that wildcards match those too.
type pattern string

func hideSlashes(name string) string { return strings.ReplaceAll(name, "/", "\x00") }

func newPattern(text string) (pattern, error) {
	p := hideSlashes(strings.ReplaceAll(text, "[!", "[^"))
	if _, err := path.Match(p, ""); err != nil {
		return "", errors.New(`the pattern has a [ or \ that is not closed`)
	}
	return pattern(p), nil
}

// matches reports whether p matches a name whose slashes are hidden, or if below is set, one of its directories.
func (p pattern) matches(name string, below bool) bool {
	matched, _ := path.Match(string(p), name)
	if !matched && below {
		matched, _ = path.Match(string(p)+"\x00*", name)
	}
	return matched
}

// Patterns are those of --exclude.
type Patterns []pattern

// Add adds one.
func (list *Patterns) Add(text string) error {
	p, err := newPattern(strings.TrimRight(text, "/"))
	*list = append(*list, p)
	return err
}

// Match reports whether a pattern matches the name or one of its directories, from its start or after any slash.
func (list Patterns) Match(name string) bool {
	if len(list) == 0 {
		return false
	}
	for rest, more := hideSlashes(strings.TrimRight(name, "/")), true; more; {
		if slices.ContainsFunc(list, func(p pattern) bool { return p.matches(rest, true) }) {
			return true
		}
		_, rest, more = strings.Cut(rest, "\x00")
	}
	return false
}

// Names are the members that were asked for. A directory stands for all that is below it, if Recursive is set.
type Names struct {
	Recursive bool
	all       []*wanted
	exact     map[string]*wanted
	patterns  []*wanted
}

type wanted struct {
	typed   string
	pattern pattern
	found   bool
}

// plain drops what makes no difference to the file that a name extracts to.
func plain(name string) string {
	name = strings.Trim(name, "/")
	for strings.HasPrefix(name, "./") {
		name = strings.TrimLeft(name[1:], "/")
	}
	return name
}

// HasWildcards reports whether a name looks like a pattern.
func HasWildcards(name string) bool { return strings.ContainsAny(name, `*?[\`) }

// Add adds a name, or a pattern.
func (n *Names) Add(typed string, wildcards bool) (err error) {
	w, name := &wanted{typed: typed}, plain(typed)
	switch {
	case wildcards && HasWildcards(name):
		w.pattern, err = newPattern(name)
		n.patterns = append(n.patterns, w)
	case n.exact == nil:
		n.exact = map[string]*wanted{name: w}
	case n.exact[name] != nil:
		return nil
	default:
		n.exact[name] = w
	}
	n.all = append(n.all, w)
	return err
}

// Match reports whether a member is wanted, and notes the names that it answers.
func (n *Names) Match(member string) (matched bool) {
	name := plain(member)
	for _, w := range n.patterns {
		if w.pattern.matches(hideSlashes(name), n.Recursive) {
			w.found, matched = true, true
		}
	}
	for {
		if w := n.exact[name]; w != nil {
			w.found, matched = true, true
		}
		if name == "." || !n.Recursive {
			return matched
		} else if slash := strings.LastIndexByte(name, '/'); slash >= 0 {
			name = name[:slash]
		} else {
			name = "."
		}
	}
}

// Missing returns the names that no member has answered.
func (n *Names) Missing() (names []string) {
	for _, w := range n.all {
		if !w.found {
			names = append(names, w.typed)
		}
	}
	return names
}
