package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/unixz"
)

func TestMain(m *testing.M) {
	// Under the race detector, each process would otherwise sleep a second at exit.
	_ = os.Setenv("GORACE", os.Getenv("GORACE")+" atexit_sleep_ms=0")
	testscript.Main(m, map[string]func(){"plzw-tar": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Condition: func(name string) (bool, error) {
			switch name {
			case "root":
				return os.Geteuid() == 0, nil
			case "gnutar":
				version, _ := exec.CommandContext(t.Context(), "tar", "--version").Output()
				return strings.Contains(string(version), "GNU"), nil
			}
			return false, errors.New("unknown condition")
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": scriptExits, "noise": scriptNoise, "zero": scriptZero, "cut": scriptCut,
			"maketar": scriptMakeTar, "convert": scriptConvert, "smaller": scriptSmaller, "drop": scriptDrop,
			"gzipped": scriptGzipped,
		},
	})
}

func atoi(ts *testscript.TestScript, text string) int {
	n, err := strconv.Atoi(text)
	ts.Check(err)
	return n
}

func write(ts *testscript.TestScript, name string, data []byte) {
	ts.Check(os.WriteFile(ts.MkAbs(name), data, 0o644))
}

// exits STATUS COMMAND... runs a command that must end with that status.
func scriptExits(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != atoi(ts, args[0]) {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

// noise SIZE FILE... writes different bytes that do not compress to each file.
func scriptNoise(ts *testscript.TestScript, _ bool, args []string) {
	for i, name := range args[1:] {
		write(ts, name, sample.Random(uint64(i), atoi(ts, args[0])))
	}
}

// zero FILE OFFSET LENGTH overwrites part of a file with zeros.
func scriptZero(ts *testscript.TestScript, _ bool, args []string) {
	data := []byte(ts.ReadFile(args[0]))
	clear(data[atoi(ts, args[1]):][:atoi(ts, args[2])])
	write(ts, args[0], data)
}

// cut FILE COUNT takes bytes off the end of a file.
func scriptCut(ts *testscript.TestScript, _ bool, args []string) {
	data := ts.ReadFile(args[0])
	write(ts, args[0], []byte(data[:len(data)-atoi(ts, args[1])]))
}

// drop FILE OFFSET COUNT takes bytes out of a file.
func scriptDrop(ts *testscript.TestScript, _ bool, args []string) {
	data, offset := ts.ReadFile(args[0]), atoi(ts, args[1])
	write(ts, args[0], []byte(data[:offset]+data[offset+atoi(ts, args[2]):]))
}

// smaller FILE LIMIT checks a file's size against a number, or another file's.
func scriptSmaller(ts *testscript.TestScript, _ bool, args []string) {
	limit, err := strconv.Atoi(args[1])
	if err != nil {
		limit = len(ts.ReadFile(args[1]))
	}
	if size := len(ts.ReadFile(args[0])); size >= limit {
		ts.Fatalf("it has %d bytes, and the limit is %d", size, limit)
	}
}

// gzipped FILE writes text in gzip's format.
func scriptGzipped(ts *testscript.TestScript, _ bool, args []string) {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.DefaultCompression)
	_, _ = w.Write(bytes.Repeat(sample.Text(1, 50_000), 3))
	ts.Check(w.Close())
	write(ts, args[0], packed.Bytes())
}

// maketar FILE MEMBER... writes a plain tar. A member is DIR/, FILE=TEXT, SYMLINK->TARGET or HARDLINK=>TARGET.
// FILE+=TEXT goes on from another volume, and FILE*500=TEXT stands for 500 numbered files.
func scriptMakeTar(ts *testscript.TestScript, _ bool, args []string) {
	var members []sample.Member
	for _, word := range args[1:] {
		word = strings.NewReplacer(`\e`, "\x1b", `\n`, "\n", `\xe9`, "\xe9").Replace(word)
		m := sample.Member{Header: tar.Header{Name: word, Mode: 0o755}}
		if name, target, ok := strings.Cut(word, "->"); ok {
			m.Header = tar.Header{Name: name, Typeflag: tar.TypeSymlink, Linkname: target}
		} else if name, target, ok := strings.Cut(word, "=>"); ok {
			m.Header = tar.Header{Name: name, Typeflag: tar.TypeLink, Linkname: target}
		} else if name, text, ok := strings.Cut(word, "="); ok {
			m.Name, m.Data = name, []byte(text+"\n")
		}
		if name, ok := strings.CutSuffix(m.Name, "+"); ok {
			m.Name, m.Typeflag = name, catalog.TypeContinued
		} else if name, count, ok := strings.Cut(m.Name, "*"); ok {
			for i := range atoi(ts, count) {
				m.Name = name + strconv.Itoa(i)
				members = append(members, m)
			}
			continue
		}
		members = append(members, m)
	}
	write(ts, args[0], sample.Tar(members...))
}

// convert HOW NEW FILE... joins files, and writes them as they are (join), as .Z (Z) or restored (restore).
func scriptConvert(ts *testscript.TestScript, _ bool, args []string) {
	var data []byte
	for _, name := range args[2:] {
		data = append(data, ts.ReadFile(name)...)
	}
	switch args[0] {
	case "restore":
		original, err := lzw.Decompress(nil, data)
		ts.Check(err)
		data = original
	case "Z":
		var packed strings.Builder
		w := unixz.NewWriter(&packed)
		_, _ = w.Write(data)
		ts.Check(w.Close())
		data = []byte(packed.String())
	}
	write(ts, args[1], data)
}
