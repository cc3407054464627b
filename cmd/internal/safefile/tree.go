package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/plzw/plzw/cmd/internal/files"
)

// Dir is a directory, and the mode to create it with if it is missing.
type Dir struct {
	Path   string
	Perm   fs.FileMode
	Source string // the directory that it mirrors, or ""
}

// Tree creates the directories for outputs under one root. It is safe for
// concurrent use.
type Tree struct {
	root    string
	durable bool

	mu    sync.Mutex
	ready map[string]bool // the directories that are known to exist
}

// NewTree returns a Tree that has created nothing yet. If durable is set, each
// new directory is synced to disk, as it must be before an input is removed.
func NewTree(root string, durable bool) *Tree {
	return &Tree{root: root, durable: durable, ready: make(map[string]bool)}
}

// Make creates the root and then each of dirs, if they are missing. It refuses
// a symbolic link among dirs, since that could lead out of the root.
func (t *Tree) Make(dirs []Dir) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.ready[t.root] {
		if err := t.makeWithParents(t.root); err != nil {
			return err
		}
		t.ready[t.root] = true
	}
	for _, dir := range dirs {
		if t.ready[dir.Path] {
			continue
		}
		if err := t.mkdir(dir, os.Lstat); err != nil {
			return err
		}
		t.ready[dir.Path] = true
	}
	return nil
}

// makeWithParents is os.MkdirAll with syncing.
func (t *Tree) makeWithParents(path string) error {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		path = strings.TrimRight(filepath.FromSlash(path), string(os.PathSeparator))
		if parent, base := filepath.Split(path); parent != "" && base != "" {
			if err := t.makeWithParents(parent); err != nil {
				return err
			}
		}
	}
	return t.mkdir(Dir{Path: path, Perm: 0o777}, os.Stat)
}

// mkdir creates dir, or checks with stat that it is a directory already.
func (t *Tree) mkdir(dir Dir, stat func(string) (fs.FileInfo, error)) error {
	mkdirErr := mkdirLike(dir)
	if mkdirErr == nil && t.durable {
		return syncDir(files.Parent(dir.Path))
	} else if mkdirErr == nil {
		return nil
	}
	switch info, err := stat(dir.Path); {
	case err != nil:
		return mkdirErr
	case files.IsLink(info):
		return files.Error(dir.Path, errors.New("is a symbolic link, which could lead out of the output directory"))
	case !info.IsDir():
		return files.Error(dir.Path, errors.New("is not a directory"))
	}
	return nil
}
