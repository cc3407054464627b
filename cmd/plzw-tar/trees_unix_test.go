//go:build unix

package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/plzw/plzw/internal/sample"
)

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func plzwTar(t *testing.T, dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "plzw-tar", args...)
	cmd.Dir = dir
	return cmd
}

// growTree fills a directory with files, directories and links, and returns the regular files.
func growTree(t *testing.T, rng *rand.Rand, root string) (regular []string) {
	dirs := []string{root}
	endings := []string{"", " *[", "é\n", strings.Repeat("n", 120)}
	if runtime.GOOS == "linux" {
		endings = append(endings, "\xe9")
	}
	for i := range 60 {
		name := filepath.Join(dirs[rng.IntN(len(dirs))], fmt.Sprint(i, endings[rng.IntN(len(endings))]))
		switch kind := rng.IntN(8); {
		case kind == 0 && len(name) < 700:
			succeed(t, os.Mkdir(name, 0o700|fs.FileMode(rng.IntN(0o100))))
			dirs = append(dirs, name)
		case kind == 1 && regular != nil:
			succeed(t, os.Link(regular[rng.IntN(len(regular))], name))
		case kind == 2:
			succeed(t, os.Symlink("../"+filepath.Base(name), name))
		default:
			size := []int{0, 1, 512, 3000, 9000, 20_000, maxQueuedFile + 1}[rng.IntN(7)]
			data := append(sample.Text(rng.Uint64N(3), min(size, 9000)), make([]byte, max(size-9000, 0))...)
			succeed(t, os.WriteFile(name, data, 0o400|fs.FileMode(rng.IntN(0o400))))
			succeed(t, os.Chtimes(name, time.Time{}, time.Unix(rng.Int64N(2e9), rng.Int64N(2)*123456789)))
			regular = append(regular, name)
		}
	}
	return regular
}

// describeTree maps each name below root to all that an archive keeps of it.
func describeTree(t *testing.T, root string) map[string]string {
	found := map[string]string{}
	succeed(t, filepath.Walk(root, func(name string, info fs.FileInfo, err error) error {
		succeed(t, err)
		link, _ := os.Readlink(name)
		data, _ := os.ReadFile(name)
		links := info.Sys().(*syscall.Stat_t).Nlink
		found[name[len(root):]] = fmt.Sprint(info.Mode(), info.ModTime(), links, link, sha256.Sum256(data))
		return nil
	}))
	return found
}

func TestRandomTreesComeBack(t *testing.T) {
	t.Parallel()
	mixes := []string{"", "-1", "--parity", "--long", "--rsyncable", "--inflate", "--no-catalog", "--no-transform"}
	for seed := range uint64(len(mixes)) {
		rng := rand.New(rand.NewPCG(seed, 31))
		from, to := t.TempDir(), t.TempDir()
		regular := growTree(t, rng, from)
		flags := fmt.Sprintf("-c --block-size=%dK --threads=%d %s .", 4<<rng.IntN(6), 1+rng.IntN(3), mixes[seed])
		packed, err := plzwTar(t, from, strings.Fields(flags)...).Output()
		succeed(t, err)
		archive := filepath.Join(t.TempDir(), "a")
		succeed(t, os.WriteFile(archive, packed, 0o644))

		piped := plzwTar(t, to, "-xp")
		piped.Stdin = bytes.NewReader(packed)
		// The second one replaces what the first has made.
		for _, cmd := range []*exec.Cmd{piped, plzwTar(t, to, "-xpf", archive), plzwTar(t, to, "-df", archive)} {
			if said, err := cmd.CombinedOutput(); err != nil || len(said) > 0 {
				t.Fatalf("%s, then %s: %v: %s", flags, cmd.Args[1], err, said)
			}
			if !maps.Equal(describeTree(t, from), describeTree(t, to)) {
				t.Fatalf("%s, then %s: the trees differ", flags, cmd.Args[1])
			}
		}
		one := regular[len(regular)-1]
		if info, _ := os.Stat(one); info.Sys().(*syscall.Stat_t).Nlink == 1 {
			want, _ := os.ReadFile(one)
			got, err := plzwTar(t, to, "-xOf", archive, one[len(from):]).Output()
			if err != nil || !bytes.Equal(got, want) {
				t.Errorf("%s: %q has the wrong contents, or %v", flags, one, err)
			}
		}
	}
}
