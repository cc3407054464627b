package plan

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

// preventClashes fails each job whose output is another job's input or output,
// as far as that can be told in advance, so that the outcome does not depend on
// which job runs first. The guard that it returns catches the rest, such as two
// new names that differ only in letter case.
func (p *planner) preventClashes() *safefile.Guard {
	if len(p.jobs) < 2 || p.Output != "" || p.Mode&(options.Test|options.List|options.Repair) != 0 {
		return nil
	}
	p.failSharedTargets()
	if !p.Force && !p.Remove {
		return nil // every existing file keeps its name, so none can be replaced
	}
	if p.Mode == options.Compress {
		p.skipOldOutputs()
	}
	guard := p.guardInputs()
	for _, j := range p.jobs {
		if !j.WritesFile() {
			continue
		}
		// Other errors come up again when the output is opened, with better advice.
		if clash, ok := errors.AsType[*safefile.ClashError](guard.Check(j.Target)); ok {
			j.Fail(clash)
		}
	}
	return guard
}

// failSharedTargets lets only the first of several jobs write to one name in
// one directory.
func (p *planner) failSharedTargets() {
	type entry struct {
		dir  files.ID // zero if the directory does not exist yet
		name string   // then the whole path
	}
	dirs := make(map[string]files.ID)
	writers := make(map[entry]*Job, len(p.jobs))
	for _, j := range p.jobs {
		if !j.WritesFile() {
			continue
		}
		dir, base := filepath.Split(j.Target)
		if _, known := dirs[dir]; !known {
			dirs[dir], _, _ = files.Identify(dir + ".")
		}
		target := entry{dirs[dir], base}
		if target.dir == (files.ID{}) {
			target.name = j.Target
		}
		if first := writers[target]; first != nil {
			j.Fail(&safefile.ClashError{Target: j.Target, Role: safefile.OutputOf(first.Name)})
		} else {
			writers[target] = j
		}
	}
}

// skipOldOutputs makes "plzw -f *" refresh a.plzw from a, and not also compress
// the old a.plzw to a.plzw.plzw.
func (p *planner) skipOldOutputs() {
	compressed := make(map[files.ID][]*Job)
	for _, j := range p.jobs {
		if !j.WritesFile() || !looksCompressed(j.Name, p.Suffix) {
			continue
		}
		if id, _, err := files.Identify(j.Name); err == nil {
			compressed[id] = append(compressed[id], j)
		}
	}
	for _, j := range p.jobs {
		if len(compressed) == 0 || !j.WritesFile() {
			continue
		}
		id, _, _ := files.Identify(j.Target) // no file has the zero ID
		for _, old := range compressed[id] {
			if old != j && old.Pending() {
				old.Skip(options.Interactive, alreadyCompressed)
			}
		}
	}
}

// guardInputs protects every input that was not skipped, and the file behind
// standard output.
func (p *planner) guardInputs() *safefile.Guard {
	const input = "an input"
	guard := safefile.NewGuard()
	for _, j := range p.jobs {
		switch {
		case j.Skipped:
		case j.Name == options.Standard:
			guard.ProtectOpen(os.Stdin, input)
			guard.ProtectOpen(os.Stdout, "standard output")
		default:
			guard.Protect(j.Name, input)
			if j.Link {
				for _, name := range linkChain(j.Name) {
					guard.Protect(name, input)
				}
			}
		}
	}
	return guard
}

// linkChain returns each name that the symbolic link leads through, up to the
// file at its end. Replacing any of them would change what the link reads.
func linkChain(link string) (chain []string) {
	const longestChain = 255 // more than any system follows
	for len(chain) < longestChain {
		next, err := os.Readlink(link)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			dir, _ := filepath.Split(link)
			next = dir + next
		}
		chain, link = append(chain, next), next
	}
	return chain
}

// protectDictionary keeps a job from removing or replacing a file of -D, without which no output
// of the run could be read.
func (p *planner) protectDictionary(j *Job) {
	switch {
	case !j.Pending():
	case (p.losesInput(j) || j.Walked && p.Mode == options.Compress) && p.IsDictionary(j.Name):
		j.Skip(options.Normal, "it is the dictionary")
	case p.Force && j.WritesFile() && p.IsDictionary(j.Target):
		j.Fail(&safefile.ClashError{Target: j.Target, Role: "the dictionary"})
	}
}

// protectBase does the same for the file of --patch-from. Only a whole restored file may take its place.
func (p *planner) protectBase(j *Job) {
	updates := p.Mode == options.Decompress && p.Range == nil
	losesBase := j.WritesFile() && !updates && p.IsBase(j.Target) || p.losesInput(j) && p.IsBase(j.Name)
	if j.Pending() && losesBase {
		j.Fail(errors.New("that would do away with " + p.BaseName + ", without which the patch cannot be read"))
	}
}

// losesInput reports whether the job would remove its input, or change bytes in it that are sound.
func (p *planner) losesInput(j *Job) bool {
	return p.Remove && j.WritesFile() || p.ChangesParity() && j.Target == ""
}
