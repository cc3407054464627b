package plan

import (
	"os"

	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

// protectDictionary keeps a job from removing or replacing the file of -D, without which no output
// of the run could be read.
func (p *planner) protectDictionary(j *Job) {
	isDictionary := func(name string) bool {
		info, err := os.Stat(name)
		return err == nil && os.SameFile(info, p.Dictionary.Info)
	}
	switch {
	case p.Dictionary.Info == nil || !j.Pending():
	case (p.Remove || j.Walked && p.Mode == options.Compress) && isDictionary(j.Name):
		j.Skip(options.Normal, "it is the dictionary")
	case p.Force && j.WritesFile() && isDictionary(j.Target):
		j.Fail(&safefile.ClashError{Target: j.Target, Role: "the dictionary"})
	}
}
