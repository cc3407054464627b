package main

import (
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/plzw/plzw/internal/strace"
)

func TestNobodyGainsAccessThroughAnACL(t *testing.T) {
	const (
		shared    = "chmod 600 a; setfacl -m u:1234:rw a; "
		sharedACL = "user::rw- user:1234:rw- group::--- mask::rw- other::---"
		inherits  = "setfacl -dm u:4321:rwx .; "
	)
	for _, c := range []struct{ name, setUp, run, inject, want string }{
		{"both ways", shared, "plzw --rm a; plzw -do out a.plzw", "", sharedACL},
		{"over a default", shared + inherits, "plzw -o out a", "", sharedACL},
		{"default alone", "chmod 640 a; " + inherits, "plzw -o out a", "", "user::rw- group::r-- other::---"},
		{"refused", shared + inherits, "plzw -o out a", "fsetxattr", "user::rw- group::--- other::---"},
		{"refused, with a ban", "chmod 644 a; setfacl -m u:1234:- a", "plzw -o out a", "fsetxattr",
			"user::rw- group::--- other::---"},
		{"another group", "chmod 664 a; setfacl -m u:1234:r a", "plzw -o out a", "fchown",
			"user::rw- group::r-- other::r--"},
		{"default stays", "chmod 660 a; setfacl -dm u:4321:rw,g::-,o::- .", "plzw -o out a", "fremovexattr",
			"user::rw- user:4321:rw- group::--- mask::--- other::---"},
		{"from a pipe", shared + inherits + "mv a out", "umask 2; echo new | plzw -fo out", "", sharedACL},
		{"from a pipe, with a umask", "chmod 666 a; setfacl -m u:1234:rw a; mv a out", "umask 77; echo | plzw -fo out",
			"", "user::rw- user:1234:rw- group::rw- mask::--- other::---"},
		{"directory, with a umask", "mkdir -m 777 d; mv a d; " + inherits,
			"umask 77; plzw -r --output-dir x d; mv x/d out", "", "user::rwx group::--- other::---"},
		{"directory", "mkdir -m 700 d; mv a d; setfacl -m u:1234:rx d; " + inherits,
			"umask 2; plzw -r --output-dir x d; mv x/d out", "",
			"user::rwx user:1234:r-x group::--- mask::r-x other::---"},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := t.TempDir()
			writeFile(t, dir, "a", []byte("data"))
			need(t, "cd '"+dir+"' && : >probe && setfacl -m u:1234:r probe")
			finish(t, shell(t, dir, "set -e; "+c.setUp), exitSuccess)
			cmd := shell(t, dir, "set -e; "+c.run)
			if c.inject != "" {
				strace.Wrap(t, cmd, "-e", "inject=/^"+c.inject+":error=EOPNOTSUPP")
			}
			if _, stderr := finish(t, cmd, exitSuccess); strings.Contains(stderr, "carry over") != (c.inject != "") {
				t.Errorf("it said %q", stderr)
			}
			acl, _ := finish(t, shell(t, dir, "getfacl -acnE out"), exitSuccess)
			if got := strings.Join(strings.Fields(string(acl)), " "); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestExtendedAttributesCarryOverBothWays(t *testing.T) {
	dir := t.TempDir()
	path, attributes := filepath.Join(dir, "a"), map[string]string{"user.origin": "a\x00b", "user.empty": ""}
	writeFile(t, dir, "a", nil)
	for name, value := range attributes {
		if err := unix.Setxattr(path, name, []byte(value), 0); err != nil {
			t.Skip(err)
		}
	}
	finish(t, shell(t, dir, "chmod 444 a && plzw --rm a && plzw -d a.plzw"), exitSuccess)
	for name, want := range attributes {
		got := make([]byte, 100)
		if size, err := unix.Getxattr(path, name, got); err != nil || string(got[:size]) != want {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}
