package main

import "io/fs"

func umask() fs.FileMode { return 0 }

// setModTime leaves a link as it is, since Chtimes would follow it.
func setModTime(parent *dir, name string, e *entry) error {
	if e.isSymlink {
		return nil
	}
	return cannotSet("time", parent.Chtimes(name, e.modified, e.modified))
}
