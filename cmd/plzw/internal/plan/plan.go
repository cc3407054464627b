// Package plan turns a command line into jobs. It finds the inputs, names their
// outputs, and stops the jobs whose outputs would destroy data.
package plan

import (
	"errors"
	"path/filepath"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/stream"
)

type planner struct {
	*options.Options
	jobs []*Job
}

// Jobs returns the jobs in the order in which they are reported. The list is
// complete before any work starts, so -r never meets an output of this run.
//
// The guard protects the inputs from being replaced. It is nil if no job could
// harm another.
func Jobs(opts *options.Options) ([]*Job, *safefile.Guard) {
	p := planner{Options: opts}
	for _, name := range p.Files {
		p.addNamed(name)
	}
	for _, j := range p.jobs {
		if j.Pending() {
			p.chooseTarget(j)
			p.protectDictionary(j)
			p.protectBase(j)
		}
	}
	return p.jobs, p.preventClashes()
}

const alreadyCompressed = "its suffix says that it is already compressed"

func (p *planner) chooseTarget(j *Job) {
	j.OurSuffix = restoredName(j.Name, p.Suffix) != ""
	unknownSuffix := p.Mode != options.Compress && j.Walked && !j.OurSuffix
	inflates := p.AsksToInflate() && !p.SkipCompressed && !j.OurSuffix && hasSuffix(j.Name, deflatedSuffixes)
	compressedAgain := p.Mode == options.Compress && looksCompressed(j.Name, p.Suffix) && !inflates
	switch {
	case p.Mode == options.Compress && p.SkipCompressed && hasSuffix(j.Name, packedSuffixes),
		compressedAgain && (p.SkipCompressed || j.Walked && p.Output == ""):
		j.Skip(options.Interactive, alreadyCompressed)
	case p.Mode == options.Test || p.Mode == options.List || p.Output != "":
		j.Target, j.ByContent = p.Output, unknownSuffix
	case p.Mode == options.Repair && unknownSuffix:
		j.ByContent = true
	case unknownSuffix:
		j.Skip(options.Verbose, "unknown suffix")
	case j.Name == options.Standard:
		j.Target = options.Standard
	case !j.Regular:
		j.Fail(errors.New("is not a regular file; use -c or -o to read it"))
	case p.Mode == options.Repair: // in place
	case p.Mode == options.Decompress:
		j.Target = p.place(j, restoredName(j.Name, p.Suffix))
	case compressedAgain && !p.Force && p.Parity > 0 && j.OurSuffix:
		j.Skip(options.Normal, alreadyCompressed+"; to give it parity as it is, add --repair")
	case compressedAgain && !p.Force && hasSuffix(j.Name, deflatedSuffixes):
		j.Skip(options.Normal, alreadyCompressed+"; use -f to compress it again, or --inflate to shrink it")
	case compressedAgain && !p.Force:
		j.Skip(options.Normal, alreadyCompressed+"; use -f to compress it again")
	default:
		j.Target = p.place(j, j.Name+p.outputSuffix())
	}
}

func (p *planner) outputSuffix() string {
	switch {
	case p.Suffix != "":
		return p.Suffix
	case p.UnixZ:
		return stream.UnixZ.Suffix()
	}
	return stream.Plzw.Suffix()
}

// place returns the path of j's output, given the path that it would have
// beside the input.
func (p *planner) place(j *Job, beside string) string {
	switch {
	case beside == "":
		return ""
	case p.OutputDir != "":
		_, base := filepath.Split(beside)
		return files.Join(p.innermost(j.Dirs), base)
	case beside == options.Standard: // "-.plzw" restores to a file, not to standard output
		return files.Join(".", beside)
	}
	return beside
}

// innermost returns the last of dirs, or --output-dir if there are none.
func (p *planner) innermost(dirs []safefile.Dir) string {
	if len(dirs) == 0 {
		return p.OutputDir
	}
	return dirs[len(dirs)-1].Path
}
