package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/plzw/plzw/cmd/plzw/internal/format"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

// plan lists the jobs in the order in which they are reported. It is complete
// before any is begun, so that -r never meets an output of this run.
func (c *command) plan() []*job {
	var jobs []*job
	for _, name := range c.Files {
		jobs = c.planNamed(jobs, name)
	}
	for _, j := range jobs {
		if !j.settled {
			c.chooseTarget(j)
		}
	}
	if c.Output == "" {
		c.settleClashes(jobs)
	}
	return jobs
}

func (c *command) planNamed(jobs []*job, name string) []*job {
	j := &job{name: name}
	info, err := statNamed(j)
	switch {
	case err != nil:
		j.fail(about(j.label(), err))
	case info.IsDir() && c.Recursive && name != options.Standard:
		return planDirectory(jobs, name)
	case info.IsDir():
		j.fail(errors.New("is a directory; use -r for the files in it"))
	case info.Mode().IsRegular():
		j.regular, j.size = true, info.Size()
	}
	return append(jobs, j)
}

func statNamed(j *job) (fs.FileInfo, error) {
	if j.name == options.Standard {
		return os.Stdin.Stat()
	}
	info, err := os.Lstat(j.name)
	if j.link = err == nil && info.Mode()&fs.ModeSymlink != 0; j.link {
		return os.Stat(j.name)
	}
	return info, err
}

func planDirectory(jobs []*job, dir string) []*job {
	entries, err := os.ReadDir(dir)
	if err != nil {
		j := &job{name: dir}
		j.fail(err)
		jobs = append(jobs, j)
	}
	// filepath.Join would change the meaning of "link/..".
	if !os.IsPathSeparator(dir[len(dir)-1]) && dir != filepath.VolumeName(dir) {
		dir += string(os.PathSeparator)
	}
	for _, entry := range entries {
		j := &job{name: dir + entry.Name(), walked: true}
		switch info, err := os.Lstat(j.name); {
		case err != nil:
			j.fail(err)
		case info.IsDir():
			jobs = planDirectory(jobs, j.name)
			continue
		case info.Mode().IsRegular():
			j.regular, j.size = true, info.Size()
		default:
			j.skip(options.Normal, "it is "+kind(info.Mode()))
		}
		jobs = append(jobs, j)
	}
	return jobs
}

func kind(mode fs.FileMode) string {
	switch {
	case mode.IsDir():
		return "a directory"
	case mode&fs.ModeSymlink != 0:
		return "a symbolic link"
	case mode&fs.ModeNamedPipe != 0:
		return "a named pipe"
	case mode&fs.ModeSocket != 0:
		return "a socket"
	case mode&fs.ModeDevice != 0:
		return "a device"
	}
	return "a special file"
}

const alreadyCompressed = "its suffix says that it is already compressed"

func (c *command) chooseTarget(j *job) {
	switch {
	case c.Mode != options.Compress && j.walked && format.RestoredName(j.name, c.Suffix) == "":
		j.skip(options.Verbose, "unknown suffix")
	case c.Mode == options.Test || c.Mode == options.List:
	case c.Output != "":
		j.target = c.Output
	case j.name == options.Standard:
		j.target = options.Standard
	case !j.regular:
		j.fail(errors.New("is not a regular file; use -c or -o to read it"))
	case c.Mode == options.Decompress:
		j.target = asFile(format.RestoredName(j.name, c.Suffix))
	case format.LooksCompressed(j.name, c.Suffix) && (j.walked || !c.Force):
		j.skip(options.Normal, alreadyCompressed)
	case c.Suffix != "":
		j.target = j.name + c.Suffix
	case c.UnixZ:
		j.target = j.name + format.UnixZ.Suffix()
	default:
		j.target = j.name + format.Plzw.Suffix()
	}
}

// asFile keeps a made name, such as that of "-.plzw", from meaning standard output.
func asFile(name string) string {
	if name == options.Standard {
		return "." + string(os.PathSeparator) + name
	}
	return name
}
