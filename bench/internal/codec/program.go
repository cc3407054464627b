package codec

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// Program is a compressor that takes -c and -d as gzip does.
type Program struct {
	Name        string
	Level       string // flags for compressing only
	Flags       string // flags for both directions
	Base        string // the path for --patch-from, if any
	VersionFlag string // if not --version
	// ByPath gives the input as a path, not as standard input. zstd fits its
	// tables to the size of a named file only, and without that is slower and
	// compresses worse on small files.
	ByPath bool
}

// settingVariables are kept from the programs, whose level or threads they would change.
var settingVariables = []string{"GZIP", "BZIP", "BZIP2", "XZ_OPT", "XZ_DEFAULTS", "ZSTD_CLEVEL", "ZSTD_NBTHREADS"}

var versionNumber = regexp.MustCompile(`\d+(\.\d+)+(-[\w.+-]+)?|devel`)

// Codec returns the program as a codec.
func (p Program) Codec(name string, family Family) Codec {
	compress, decompress := strings.Fields(p.Level+" "+p.Flags), strings.Fields("-d "+p.Flags)
	return Codec{
		Name:       name,
		Label:      strings.TrimSpace(p.Name + " " + p.Level),
		Family:     family,
		About:      "the program " + p.Name + " " + strings.Join(compress, " "),
		Compress:   p.step(compress),
		Decompress: p.step(decompress),
		Program:    &p,
	}
}

// Path returns what to run. It prefers a plzw beside this executable to one on
// the PATH, as the two were most likely built together.
func (p Program) Path() string {
	if self, err := os.Executable(); err == nil && p.Name == "plzw" {
		if path, err := exec.LookPath(filepath.Join(filepath.Dir(self), p.Name)); err == nil {
			return path
		}
	}
	return p.Name
}

func (p Program) installed() bool {
	_, err := exec.LookPath(p.Path())
	return err == nil
}

// Version returns the program's version number, or "unknown".
func (p Program) Version(ctx context.Context) string {
	out, _ := exec.CommandContext(ctx, p.Path(), cmp.Or(p.VersionFlag, "--version")).CombinedOutput()
	line, _, _ := strings.Cut(string(out), "\n")
	return cmp.Or(versionNumber.FindString(line), "unknown")
}

// step goes through temporary files, not pipes, so that the program never
// waits for us and only its own run is timed.
func (p Program) step(flags []string) Step {
	return func(ctx context.Context, dst, src []byte) ([]byte, time.Duration, error) {
		in, err := os.CreateTemp("", "plzw-bench-*")
		if err != nil {
			return nil, 0, err
		}
		defer discard(in)
		out, err := os.CreateTemp("", "plzw-bench-*")
		if err != nil {
			return nil, 0, err
		}
		defer discard(out)
		if _, err := in.WriteAt(src, 0); err != nil {
			return nil, 0, err
		}

		cmd := exec.CommandContext(ctx, p.Path(), slices.Concat(flags, []string{"-c"})...)
		cmd.Stdout = out
		if p.Base != "" {
			cmd.Args = append(cmd.Args, "--patch-from="+p.Base)
		}
		if p.ByPath {
			cmd.Args = append(cmd.Args, "--", in.Name())
		} else {
			cmd.Stdin = in
		}
		took, err := Time(cmd)
		if err != nil {
			return nil, 0, err
		}
		if _, err := out.Seek(0, io.SeekStart); err != nil {
			return nil, 0, err
		}
		dst, err = readAll(dst, out)
		return dst, took, err
	}
}

func discard(temp *os.File) {
	_ = temp.Close()
	_ = os.Remove(temp.Name())
}

// Time runs a program, and returns how long it took from start to exit.
func Time(cmd *exec.Cmd) (time.Duration, error) {
	cmd.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return slices.Contains(settingVariables, name)
	})
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return 0, fmt.Errorf("%s: %w: %s", strings.Join(cmd.Args, " "), err,
			cmp.Or(strings.TrimSpace(stderr.String()), "no message"))
	}
	return max(time.Since(start), 1), nil
}
