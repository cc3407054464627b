package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

// settleClashes stops each job that would write over another's input or output,
// which -f would otherwise let it do.
func (c *command) settleClashes(jobs []*job) {
	if len(jobs) < 2 {
		return
	}
	var places placeNamer
	writesFile := func(j *job) bool { return !j.settled && j.target != "" && j.target != options.Standard }
	readers := make(map[string]*job, len(jobs))
	linkedTo := make(map[string]bool)
	for _, j := range jobs {
		if !writesFile(j) {
			continue
		}
		readers[places.of(j.name)] = j
		if j.link {
			if file, err := filepath.EvalSymlinks(j.name); err == nil {
				linkedTo[places.of(file)] = true
			}
		}
	}
	writers := make(map[string]*job, len(jobs))
	for _, j := range jobs {
		if !writesFile(j) {
			continue
		}
		place := places.of(j.target)
		reader, writer := readers[place], writers[place]
		switch {
		case writer != nil:
			j.fail(fmt.Errorf("its output %s is also the output of %s", j.target, writer.name))
			continue
		case linkedTo[place], reader != nil && c.Mode == options.Decompress:
			j.fail(fmt.Errorf("its output %s is also an input", j.target))
			continue
		case reader != nil && !reader.settled:
			// "plzw -f *" refreshes a.plzw from a, and makes no a.plzw.plzw.
			reader.skip(options.Normal, alreadyCompressed)
		}
		writers[place] = j
	}
}

// placeNamer gives a directory entry the same name by whatever path it is
// reached. It remembers the last directory, which is usually the next.
type placeNamer struct{ dir, resolved string }

func (p *placeNamer) of(name string) string {
	dir, base := filepath.Split(name)
	if dir != p.dir || p.resolved == "" {
		p.dir, p.resolved = dir, dir
		if !filepath.IsAbs(dir) {
			here, _ := os.Getwd() // without it, paths are compared as typed
			p.resolved = here + string(os.PathSeparator) + dir
		}
		if resolved, err := filepath.EvalSymlinks(p.resolved); err == nil {
			p.resolved = resolved
		}
	}
	return p.resolved + string(os.PathSeparator) + base
}
