package safefile

import (
	"errors"
	"io/fs"
	"os"
	"sync"

	"github.com/plzw/plzw/cmd/internal/files"
)

// Guard keeps a run from replacing its own inputs and outputs. It goes by file
// identity, so it holds under any spelling of a name.
type Guard struct {
	mu    sync.Mutex          // makes a commit's check and rename one step
	roles map[files.ID]string // what each protected file is, for the error
}

// ClashError says that a target was not replaced, because of its role in the run.
type ClashError struct{ Target, Role string }

func (e *ClashError) Error() string { return "its output " + e.Target + " is also " + e.Role }

// OutputOf returns the role of the output that is made from input.
func OutputOf(input string) string { return "the output of " + input }

// NewGuard returns a Guard that protects nothing yet. Only its Commit is safe
// for concurrent use.
func NewGuard() *Guard { return &Guard{roles: make(map[files.ID]string)} }

// Protect adds the named file, if it exists. It does not follow a link.
func (g *Guard) Protect(name, role string) {
	if id, _, err := files.Identify(name); err == nil {
		g.roles[id] = role
	}
}

// ProtectOpen adds an open file.
func (g *Guard) ProtectOpen(file *os.File, role string) {
	if id, _, err := files.IdentifyOpen(file); err == nil {
		g.roles[id] = role
	}
}

// Check returns a *ClashError if target names a protected file.
func (g *Guard) Check(target string) error {
	_, _, err := g.check(target)
	return err
}

// check also returns the ID and link count of the file at target, if there is one.
func (g *Guard) check(target string) (id files.ID, links uint64, err error) {
	id, links, err = files.Identify(target)
	if errors.Is(err, fs.ErrNotExist) {
		return id, 0, nil
	}
	if role, protected := g.roles[id]; protected && err == nil {
		err = &ClashError{target, role}
	}
	return id, links, err
}

// Commit is [File.Commit] that replaces no protected file, and then protects f
// as the output of input. A nil Guard protects nothing.
func (g *Guard) Commit(f *File, replace bool, input string) error {
	if g == nil {
		return f.Commit(replace)
	}
	// Closing may wait for a network, so it happens outside the lock.
	if err := f.close(); err != nil {
		return err
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	old, links, err := g.check(f.target)
	if err != nil {
		return err
	}
	if err := f.rename(replace); err != nil {
		return err
	}
	// The ID is taken after the rename, which changes it on some file systems.
	g.Protect(f.target, OutputOf(input))
	// The replaced file is gone, but a FUSE or network file system may still
	// have it cached under another spelling, which really names f now.
	if links == 1 {
		g.roles[old] = OutputOf(input)
	}
	return nil
}
