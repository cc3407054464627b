// Plzw compresses and restores files with LZW in phase-in codes. It also reads
// and writes the .Z files of Unix compress.
//
// Usage:
//
//	plzw [FLAG]... [FILE]...
//
// plzw --help lists the flags, and docs/cli.md is the reference.
package main

import (
	"io"
	"io/fs"
	"os"

	"github.com/plzw/plzw/cmd/plzw/internal/console"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/internal/version"
)

const (
	exitSuccess = 0
	exitFailure = 1
	exitUsage   = 2
)

// command is one run of plzw.
type command struct {
	*options.Options
	console console.Console
	stdout  fs.FileInfo // nil unless a job writes there
	failed  bool
}

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	var c command
	var err error
	if c.Options, err = options.Parse(args); err != nil {
		c.console.Print("plzw: " + err.Error())
		c.console.Print("Try 'plzw --help'.")
		return exitUsage
	}
	switch {
	case c.Help:
		c.print(options.Help())
	case c.Version:
		c.print("plzw " + version.String() + "\n")
	case c.Mode == options.List:
		c.list(c.plan())
	default:
		jobs := c.plan()
		if len(jobs) == 1 && c.Range == nil && !c.Recover {
			postponeCollection()
		}
		c.convert(jobs)
	}
	if c.failed {
		return exitFailure
	}
	return exitSuccess
}

func (c *command) print(text string) {
	_, err := io.WriteString(standardOutput{}, text)
	c.checkOutput(err)
}

// checkOutput reports an error from standard output that is no one file's.
func (c *command) checkOutput(err error) {
	if err != nil {
		var j job
		j.fail(err)
		c.report(&j)
	}
}
