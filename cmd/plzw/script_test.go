package main

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/plzw/plzw/internal/sample"
)

// TestMain puts plzw on the PATH, for the scripts and for the other tests.
func TestMain(m *testing.M) {
	// Under the race detector, each process would otherwise sleep a second at exit.
	_ = os.Setenv("GORACE", os.Getenv("GORACE")+" atexit_sleep_ms=0")
	testscript.Main(m, map[string]func(){"plzw": main, "unplzw": main, "plzwcat": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Setup: func(env *testscript.Env) error {
			dir, err := filepath.Abs("testdata")
			env.Setenv("TESTDATA", dir)
			return err
		},
		Condition: func(name string) (bool, error) {
			if name != "root" {
				return false, errors.New("unknown condition")
			}
			return os.Geteuid() == 0, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":   scriptExits,
			"sample":  scriptSample,
			"records": scriptRecords,
			"noise":   scriptNoise,
			"sound":   scriptSound,
			"zero":    scriptZero,
			"flip":    scriptFlip,
			"slice":   scriptSlice,
			"join":    scriptJoin,
			"clean":   scriptClean,
		},
	})
}

// exits STATUS COMMAND... runs a command that must end with that status.
func scriptExits(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != atoi(ts, args[0]) {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

// sample FILE SIZE writes text that depends on the size.
func scriptSample(ts *testscript.TestScript, _ bool, args []string) {
	size := atoi(ts, args[1])
	write(ts, args[0], string(sample.Text(uint64(size), size)))
}

// records NAME COUNT [joined] writes JSON lines, each to a numbered file in a directory, or all to one file.
func scriptRecords(ts *testscript.TestScript, _ bool, args []string) {
	count := atoi(ts, args[1])
	lines := slices.Collect(strings.Lines(string(sample.Records(1, 100*(count+9)))))
	lines = lines[len(lines)-1-count : len(lines)-1]
	if len(args) > 2 {
		write(ts, args[0], strings.Join(lines, ""))
		return
	}
	ts.Check(os.Mkdir(ts.MkAbs(args[0]), 0o777))
	for i, line := range lines {
		write(ts, filepath.Join(args[0], strconv.Itoa(i)), line)
	}
}

// noise FILE SIZE writes bytes that do not compress.
func scriptNoise(ts *testscript.TestScript, _ bool, args []string) {
	write(ts, args[0], string(sample.Random(1, atoi(ts, args[1]))))
}

// sound FILE SIZE writes 16-bit stereo.
func scriptSound(ts *testscript.TestScript, _ bool, args []string) {
	write(ts, args[0], string(sample.Sound(1, atoi(ts, args[1]))))
}

// flip FILE OFFSET inverts one byte.
func scriptFlip(ts *testscript.TestScript, _ bool, args []string) {
	data := []byte(ts.ReadFile(args[0]))
	data[atoi(ts, args[1])] ^= 0xff
	write(ts, args[0], string(data))
}

// zero FILE OFFSET LENGTH overwrites part of a file with zeros.
func scriptZero(ts *testscript.TestScript, _ bool, args []string) {
	data := []byte(ts.ReadFile(args[0]))
	clear(data[atoi(ts, args[1]):][:atoi(ts, args[2])])
	write(ts, args[0], string(data))
}

// slice NEW FILE START [END] copies part of a file.
func scriptSlice(ts *testscript.TestScript, _ bool, args []string) {
	data := ts.ReadFile(args[1])
	if len(args) > 3 {
		data = data[:atoi(ts, args[3])]
	}
	write(ts, args[0], data[atoi(ts, args[2]):])
}

// join NEW PART... joins files, and Go strings in double quotes.
func scriptJoin(ts *testscript.TestScript, _ bool, args []string) {
	var whole strings.Builder
	for _, part := range args[1:] {
		text, err := strconv.Unquote(part)
		if err != nil {
			text = ts.ReadFile(part)
		}
		whole.WriteString(text)
	}
	write(ts, args[0], whole.String())
}

// clean checks that no temporary file is left.
func scriptClean(ts *testscript.TestScript, _ bool, _ []string) {
	ts.Check(filepath.WalkDir(ts.MkAbs("."), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && isTemporary(entry.Name()) {
			return errors.New("left behind: " + path)
		}
		return err
	}))
}

func atoi(ts *testscript.TestScript, text string) int {
	n, err := strconv.Atoi(text)
	ts.Check(err)
	return n
}

func write(ts *testscript.TestScript, name, data string) {
	ts.Check(os.WriteFile(ts.MkAbs(name), []byte(data), 0o644))
}
