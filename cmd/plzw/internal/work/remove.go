package work

import (
	"errors"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
)

// sourceToRemove returns the input if --rm may remove it. Otherwise it returns
// nil, and under --rm adds a notice of why.
func (s *Shared) sourceToRemove(j *plan.Job, in *input, out *output) (*safefile.Source, error) {
	if !s.opts.Remove || j.Name == options.Standard {
		return nil, nil
	}
	source, err := safefile.Watch(in.file, in.info)
	var reason string
	switch {
	case err != nil:
		return nil, err
	case s.opts.Recover:
		reason = "--recover always keeps its input"
	case out.file == nil:
		reason = "the output is not a file of its own"
	case !j.Regular:
		reason = "it is " + files.Describe(in.info)
	case files.NamesDescriptor(j.Name):
		reason = "it stands for an open file"
	case j.Link && !s.opts.Force:
		reason = "it is a symbolic link; use -f to remove the link"
	case source.HasOtherNames() && !s.opts.Force:
		reason = "it has other hard links; use -f to remove this one"
	default:
		return source, nil
	}
	j.Say(options.Normal, "not removed: "+reason)
	return nil, nil
}

// finishInput warns if the input grew or shrank while it was compressed, and
// otherwise removes toRemove, unless that is nil.
func (s *Shared) finishInput(j *plan.Job, in *input, toRemove *safefile.Source) error {
	resized := s.opts.Mode == options.Compress && in.namedFile && in.bytesRead.Load() != in.info.Size()
	if toRemove == nil {
		if resized && in.info.Size() > 0 { // the files of /proc claim to be empty
			j.Say(options.Normal, "its size changed while it was read")
		}
		return nil
	}
	if resized {
		return safefile.ErrChanged
	}
	err := toRemove.Remove(j.Target)
	if err == nil || errors.Is(err, safefile.ErrChanged) {
		return err
	}
	return errors.New("not removed: " + err.Error())
}
