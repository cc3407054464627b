package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWildcardsAreExpanded(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"a.txt", "B.TXT", "c.log"} {
		writeFile(t, dir, name, nil)
	}
	finish(t, plzw(t, dir, "--rm", "*.txt"), exitSuccess)
	wantNames(t, dir, "B.TXT.plzw", "a.txt.plzw", "c.log")
	finish(t, plzw(t, dir, "-o", "out", "*.plzw"), exitUsage)
}

func TestReadOnlyFilesAreReplacedAndRemoved(t *testing.T) {
	dir := t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, "a"), []byte("new"), 0o444))
	check(t, os.WriteFile(filepath.Join(dir, "a.plzw"), []byte("old"), 0o444))
	finish(t, plzw(t, dir, "-f", "--rm", "a"), exitSuccess)
	wantNames(t, dir, "a.plzw")
	wantContent(t, filepath.Join(dir, "a.plzw"), compressed(t, []byte("new")))
}

func TestNamesThatDifferInCaseShareNoOutput(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "data.plzw", compressed(t, []byte("one")))
	writeFile(t, dir, "DATA.Z", compressed(t, []byte("two"), "-Z"))
	_, stderr := finish(t, plzw(t, dir, "-T1", "-df", "--rm", "data.plzw", "DATA.Z"), exitFailure)
	if !strings.Contains(stderr, "is also the output of") {
		t.Errorf("got %q", stderr)
	}
	wantNames(t, dir, "DATA.Z", "data")
	wantContent(t, filepath.Join(dir, "data"), []byte("one"))
}
