package plan

import (
	"errors"

	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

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
