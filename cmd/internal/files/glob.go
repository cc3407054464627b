package files

import (
	"os"
	"path/filepath"
	"strings"
)

// Glob expands wildcards as Windows programs must, since their shells do not:
// only * and ? are special, letter case is ignored, and *.* matches every name.
// A pattern that matches nothing is returned as it is.
func Glob(pattern string) []string {
	if matches := glob(pattern); len(matches) > 0 {
		return matches
	}
	return []string{pattern}
}

// hasWildcard leaves out the volume name, which may start with \\?\.
func hasWildcard(path string) bool {
	return strings.ContainsAny(path[len(filepath.VolumeName(path)):], "*?")
}

func glob(pattern string) (matches []string) {
	if !hasWildcard(pattern) {
		return []string{pattern}
	}
	dirPattern, base := filepath.Split(pattern)
	if hasWildcard(dirPattern) {
		dirPattern = dirPattern[:len(dirPattern)-1] // without its separator
	}
	for _, dir := range glob(dirPattern) {
		if hasWildcard(base) {
			matches = append(matches, matchEntries(dir, base)...)
		} else if _, err := os.Lstat(Join(dir, base)); err == nil {
			matches = append(matches, Join(dir, base))
		}
	}
	return matches
}

func matchEntries(dir, pattern string) (matches []string) {
	if pattern == "*.*" {
		pattern = "*"
	}
	pattern = strings.ReplaceAll(strings.ToLower(pattern), "[", "[[]")
	entries, _ := os.ReadDir(Join(dir, ".")) // as in a shell, what cannot be read matches nothing
	for _, entry := range entries {
		if matched, _ := filepath.Match(pattern, strings.ToLower(entry.Name())); matched {
			matches = append(matches, Join(dir, entry.Name()))
		}
	}
	return matches
}
