package work

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strconv"
	"unicode/utf8"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
)

// commit completes the output. Syncing is slow, so unless it is asked for, it is done
// only when other data is about to be deleted: the file that is replaced, or the input.
func (s *Shared) commit(j *plan.Job, in *input, out *output, removesInput bool) error {
	if out.device != nil {
		return out.device.Close()
	}
	if out.file == nil {
		return nil
	}
	if err := out.file.Flush(); err != nil {
		return err
	}
	if in.namedFile {
		if err := out.file.CopyAttributes(in.file, in.info); err != nil {
			j.Say(options.Normal, "some of its attributes did not carry over: "+plan.Cause(err))
		}
	}
	if out.replaces || removesInput || s.opts.Sync {
		if err := out.file.Sync(); err != nil {
			return err
		}
	}
	if err := s.rename(j, out); err != nil || !s.opts.Sync {
		return err
	}
	return out.file.SyncName()
}

// rename gives the output its name. A recovery that lost data replaces nothing,
// since the file that is there may be the last good copy.
func (s *Shared) rename(j *plan.Job, out *output) error {
	if !j.LostData && out.replaces && !s.opts.Force {
		return files.Error(j.Target, errExists)
	}
	if len(s.opts.Files) == 1 && !j.Walked && s.opts.IsBase(j.Target) {
		s.opts.CloseBase() // Windows cannot replace an open file, and no other job needs this one.
	}
	err := s.guard.Commit(out.file, out.replaces && !j.LostData, j.Label())
	for n := 1; j.LostData && isTaken(err); n++ {
		name := besideName(j.Target, n)
		out.file.Retarget(name)
		if err = s.guard.Commit(out.file, false, j.Label()); err == nil {
			j.Say(options.Quiet, j.Target+" already exists and was kept; what could be recovered is in "+name)
		}
	}
	if errors.Is(err, fs.ErrExist) {
		return files.Error(j.Target, errors.New("was created by something else meanwhile, and is not replaced"))
	}
	return err
}

func isTaken(err error) bool {
	_, clash := errors.AsType[*safefile.ClashError](err)
	return clash || errors.Is(err, fs.ErrExist)
}

// besideName returns target.recovered, and from the second try on
// target.recovered.2 and so on. It shortens a name that would be too long.
func besideName(target string, try int) string {
	const longestName = 255
	suffix := ".recovered"
	if try > 1 {
		suffix += "." + strconv.Itoa(try)
	}
	dir, base := filepath.Split(target)
	for len(base)+len(suffix) > longestName {
		_, size := utf8.DecodeLastRuneInString(base)
		base = base[:len(base)-size]
	}
	return dir + base + suffix
}
