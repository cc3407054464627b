package plan

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/stream"
)

// addNamed adds the jobs for one file or directory on the command line.
func (p *planner) addNamed(name string) {
	j := &Job{Name: p.completeName(name)}
	info, err := statNamed(j)
	switch {
	case err != nil:
		j.Fail(&fs.PathError{Op: "stat", Path: j.Label(), Err: errors.Unwrap(err)})
	case info.IsDir() && p.Recursive && name != options.Standard:
		p.walk(j.Name, p.mirror(nil, j.Name, info))
		return
	case info.IsDir():
		j.Fail(errors.New("is a directory; use -r for the files in it, or plzw-tar -cf for one archive of them"))
	case files.IsRegular(info):
		j.Regular, j.Size = true, info.Size()
	}
	p.jobs = append(p.jobs, j)
}

// completeName lets "plzw -d a" mean a.plzw or a.Z when there is no file a.
func (p *planner) completeName(name string) string {
	if _, base := filepath.Split(name); p.Mode&(options.Compress|options.Train) != 0 || name == options.Standard ||
		base == "" {
		return name
	}
	for _, suffix := range []string{"", p.Suffix, stream.Plzw.Suffix(), stream.UnixZ.Suffix()} {
		if _, err := os.Lstat(name + suffix); !errors.Is(err, fs.ErrNotExist) {
			return name + suffix
		}
	}
	return name
}

// statNamed follows a symbolic link, and notes in j that it did.
func statNamed(j *Job) (fs.FileInfo, error) {
	if j.Name == options.Standard {
		return os.Stdin.Stat()
	}
	info, err := os.Lstat(j.Name)
	if err != nil || !files.IsLink(info) {
		return info, err
	}
	j.Link = true
	return os.Stat(j.Name)
}

// walk adds a job for each file under dir, following no links. Under
// --output-dir, the last of mirror is the counterpart of dir.
func (p *planner) walk(dir string, mirror []safefile.Dir) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		j := &Job{Name: dir}
		j.Fail(err)
		p.jobs = append(p.jobs, j)
	}
	for _, entry := range entries {
		j := &Job{Name: files.Join(dir, entry.Name()), Walked: true, Dirs: mirror}
		switch info, err := os.Lstat(j.Name); {
		case err != nil:
			j.Fail(err)
		case info.IsDir() && p.isOutputDir(info):
			j.Walked = false // it is no file, to be counted as passed over
			j.Skip(options.Interactive, "it is the output directory")
		case info.IsDir():
			p.walk(j.Name, p.mirror(mirror, j.Name, info))
			continue
		case files.IsRegular(info):
			j.Regular, j.Size = true, info.Size()
		default:
			j.Skip(options.Normal, "it is "+files.Describe(info))
		}
		p.jobs = append(p.jobs, j)
	}
}

// mirror extends parents by the counterpart of the input directory
// source. As with cp -r, ".", ".." and the root add nothing, so no name
// leads out of --output-dir.
func (p *planner) mirror(parents []safefile.Dir, source string, info fs.FileInfo) []safefile.Dir {
	name := filepath.Base(source)
	if p.OutputDir == "" || name == "." || name == ".." || os.IsPathSeparator(name[0]) {
		return parents
	}
	// A private directory may be all that protects the files in it.
	dir := safefile.Dir{Path: files.Join(p.innermost(parents), name), Perm: info.Mode().Perm() | 0o700, Source: source}
	return append(slices.Clip(parents), dir)
}

func (p *planner) isOutputDir(dir fs.FileInfo) bool {
	if p.OutputDir == "" {
		return false
	}
	outputDir, err := os.Stat(p.OutputDir)
	return err == nil && os.SameFile(dir, outputDir)
}
