package options

import (
	"errors"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/plzw/plzw/cmd/internal/flags"
)

func TestBorrowedFlagsMeanOurs(t *testing.T) {
	for theirs, ours := range map[string]string{
		"--uncompress --to-stdout --silent a": "-dcq a",
		"-0 -p 3 -RY":                         "-1 -T3 --rsyncable --synchronous",
		"--fast=5 --single-thread":            "-1 -T1",
		"--max --no-sparse --sparse":          "-9",
		"--ultra -22 -T0 -B4M --adapt=min=3":  "-22",
		"-9eN -C crc32 --check=sha256 a":      "-9 a",
		"--check a --x86 b --format=auto":     "a b",
		"--check crc32 a --check=none sha256": "a sha256",
		"-0 --long":                           "-2 --long",
		"-0 --train a":                        "-2 --train a",
		"-0 -5 --long":                        "-5 --long",
		"-19 -0":                              "-1",
		"-d -M 100M":                          "-d --max-memory 100M",
		"-M 1 -M 0":                           "",
		"-d -M 1 --memlimit=max":              "-d",
		"-d --memlimit-compress=1":            "-d",
		"--memlimit-decompress=1":             "",
		"--memlimit-compress=1G":              "--max-memory 1G",
		"--memlimit-decompress=1G -t":         "-t --max-memory 1G",
		"-S -min":                             "--suffix=-min",
	} {
		got, err := Parse(strings.Fields(theirs))
		want, _ := Parse(strings.Fields(ours))
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("plzw %s: got %+v, %v; want %+v", theirs, got, err, want)
		}
	}
}

func TestMemoryAsAShare(t *testing.T) {
	total, err := memlimit.FromSystem()
	if err != nil {
		t.Skip(err)
	}
	if o, err := Parse([]string{"-dM", "50%"}); err != nil || (o.MaxMemory-int64(total/2))/100 != 0 {
		t.Errorf("got %+v and %v, with %d bytes in all", o, err, total)
	}
	for _, wrong := range []string{"0%", "101%", "%", "most"} {
		if _, err := Parse([]string{"-dM", wrong}); err == nil {
			t.Errorf("%s was accepted", wrong)
		}
	}
}

func TestRefusalsSayWhatToUse(t *testing.T) {
	lines := []string{"--format=gzip", "-C words", "-b 128", "-r --output-dir-flat d a", "--lzma2=dict=1M", "-9K"}
	for _, set := range BorrowedFlags {
		if set.Instead != "" {
			lines = append(lines, strings.Fields(set.Names)...)
		}
	}
	for _, line := range lines {
		_, err := Parse(strings.Fields(line))
		if _, ok := errors.AsType[flags.Refusal](err); !ok || !strings.Contains(err.Error(), " use ") {
			t.Errorf("plzw %s: got %v", line, err)
		}
	}
}

func TestNoFlagHidesAnother(t *testing.T) {
	all := slices.Clone(Flags)
	for _, set := range BorrowedFlags {
		all = append(all, set.Flags()...)
	}
	for _, flag := range all {
		for _, spelling := range flag.Spellings() {
			if flags.Find(all, spelling) != flag {
				t.Errorf("%s is defined twice", spelling)
			}
		}
	}
}

// Newer versions of these programs have more flags, so only gzip's help, which
// has hardly changed in decades, is held to.
func TestEveryFlagOfGzipIsKnown(t *testing.T) {
	help, _ := exec.CommandContext(t.Context(), "gzip", "--help").Output()
	flags := regexp.MustCompile(` (--?\w[\w-]*)`).FindAllStringSubmatch(string(help), -1)
	if len(flags) == 0 {
		t.Skip("no GNU gzip")
	}
	for _, flag := range flags {
		if lookUp(flag[1]) == nil {
			t.Errorf("%s is unknown", flag[1])
		}
	}
}
