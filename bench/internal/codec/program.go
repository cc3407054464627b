package codec

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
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
	Name  string
	Level string // flags for compressing only
	Flags string // flags for both directions
	// ByPath gives the input as a path, not as standard input. zstd fits its
	// tables to the size of a named file only, and without that is slower and
	// compresses worse on small files.
	ByPath bool
}

// settingVariables are kept from the programs, whose level or threads they would change.
var settingVariables = []string{"GZIP", "BZIP", "BZIP2", "XZ_OPT", "XZ_DEFAULTS", "ZSTD_CLEVEL", "ZSTD_NBTHREADS"}

var versionNumber = regexp.MustCompile(`\d+(\.\d+)+(-[\w.+-]+)?|devel`)

// Codec returns the program as a codec.
func (p Program) Codec(name string) Codec {
	compress, decompress := strings.Fields(p.Level+" "+p.Flags), strings.Fields("-d "+p.Flags)
	about := "the program " + p.Name + " " + strings.Join(compress, " ")
	return Codec{Name: name, About: about, Compress: p.step(compress), Decompress: p.step(decompress), Program: &p}
}

// path returns what to run. It prefers a plzw beside this executable to one on
// the PATH, as the two were most likely built together.
func (p Program) path() string {
	if self, err := os.Executable(); err == nil && p.Name == "plzw" {
		if path, err := exec.LookPath(filepath.Join(filepath.Dir(self), p.Name)); err == nil {
			return path
		}
	}
	return p.Name
}

// Installed reports whether the program can be run.
func (p Program) Installed() bool {
	_, err := exec.LookPath(p.path())
	return err == nil
}

// Version returns the program's version number, or "unknown".
func (p Program) Version(ctx context.Context) string {
	for _, flag := range []string{"--version", "-V", "-h"} {
		out, _ := exec.CommandContext(ctx, p.path(), flag).CombinedOutput()
		if number := versionNumber.Find(out); number != nil {
			return string(number)
		}
	}
	return "unknown"
}

// step goes through temporary files, not pipes, so that the program never
// waits for us and only its own run is timed.
func (p Program) step(flags []string) Step {
	return func(ctx context.Context, dst, src []byte) ([]byte, time.Duration, error) {
		in, inErr := os.CreateTemp("", "plzw-bench-*")
		out, outErr := os.CreateTemp("", "plzw-bench-*")
		defer discard(in, out)
		_, writeErr := in.WriteAt(src, 0)
		if err := cmp.Or(inErr, outErr, writeErr); err != nil {
			return nil, 0, err
		}
		cmd := exec.CommandContext(ctx, p.path(), slices.Concat(flags, []string{"-c"})...)
		cmd.Stdout = out
		if p.ByPath {
			cmd.Args = append(cmd.Args, "--", in.Name())
		} else {
			cmd.Stdin = in
		}
		took, runErr := Time(cmd)
		dst, readErr := readAll(dst, io.NewSectionReader(out, 0, math.MaxInt64))
		return dst, took, cmp.Or(runErr, readErr)
	}
}

func discard(temps ...*os.File) {
	for _, temp := range temps {
		if temp != nil {
			_ = temp.Close()
			_ = os.Remove(temp.Name())
		}
	}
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
