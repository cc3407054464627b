package codec

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// Program is a compressor that filters standard input to standard output.
type Program struct {
	Path            string
	CompressFlags   string
	DecompressFlags string
	VersionFlag     string
}

// settingVariables would change a program's level or threads behind our back.
var settingVariables = []string{"GZIP", "BZIP", "BZIP2", "XZ_OPT", "XZ_DEFAULTS", "ZSTD_CLEVEL", "ZSTD_NBTHREADS"}

var versionNumber = regexp.MustCompile(`\d+(\.\d+)+`)

// Codec returns the program as a codec with the given name.
func (p Program) Codec(name string) Codec {
	return Codec{
		Name:       name,
		Family:     Installed,
		About:      "the program " + filepath.Base(p.Path) + " " + p.CompressFlags,
		Compress:   p.step(p.CompressFlags),
		Decompress: p.step(p.DecompressFlags),
		Program:    &p,
	}
}

func (p Program) installed() bool {
	_, err := exec.LookPath(p.Path)
	return err == nil
}

// Version returns the program's version number, or "unknown".
func (p Program) Version(ctx context.Context) string {
	out, _ := exec.CommandContext(ctx, p.Path, p.VersionFlag).CombinedOutput()
	line, _, _ := strings.Cut(string(out), "\n")
	return cmp.Or(versionNumber.FindString(line), "unknown")
}

// step goes through temporary files, not pipes, so that the program never
// waits for us and only its own run is timed.
func (p Program) step(flags string) Step {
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

		cmd := exec.CommandContext(ctx, p.Path, append(strings.Fields(flags), "-c")...)
		cmd.Stdin, cmd.Stdout = in, out
		took, err := Time(cmd)
		if err != nil {
			return nil, 0, err
		}
		if _, err := out.Seek(0, 0); err != nil {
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

// Time runs a compressor, and returns how long it took from start to exit.
func Time(cmd *exec.Cmd) (time.Duration, error) {
	cmd.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return slices.Contains(settingVariables, name)
	})
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return 0, fmt.Errorf("%s: %w: %s", strings.Join(cmd.Args, " "), err, cmp.Or(strings.TrimSpace(stderr.String()), "no message"))
	}
	return max(time.Since(start), 1), nil
}
