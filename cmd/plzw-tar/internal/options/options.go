// Package options defines plzw-tar's flags, and turns a command line into checked Options.
package options

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/internal/flags"
	"github.com/plzw/plzw/cmd/internal/report"
)

// The modes, each as the one of plzw that it is most like.
const (
	Create  = codec.Compress
	Extract = codec.Decompress
	List    = codec.List
	Compare = codec.Test

	reading = Extract | List | Compare
)

// Standard is the name of an archive on standard input or output.
const Standard = "-"

// Options is a parsed and checked command line.
type Options struct {
	codec.Settings
	Help, Version bool // if one is set, the rest is unchecked

	Archive string
	Dir     string // the last of -C, or ""

	Names         []Name
	HasNames      bool // even an empty list selects nothing, rather than all
	Excluded      Patterns
	Wildcards     bool
	NoRecursion   bool
	OneFileSystem bool

	Strip        int
	ToStdout     bool
	KeepOld      bool
	SameMode     bool
	SameOwner    bool
	NumericOwner bool
	Xattrs       bool

	JSON     bool
	Verbose  bool
	Progress report.Progress

	wanted     wanted
	separator  byte // of the names in a list
	stdinTaken bool // by a list
}

// Name is a file to archive, or a member to read.
type Name struct{ Dir, Name string }

// Parse reads the arguments that follow the command's name. The error wraps an
// *fs.PathError if a file that a flag names cannot be read, and is otherwise a usage error.
func Parse(args []string) (*Options, error) {
	uses, names, err := flags.Table[*Options](lookUp).Scan(unbundle(args))
	if err != nil {
		return nil, err
	}
	isRoot := os.Geteuid() == 0
	o := &Options{Settings: codec.Defaults, SameMode: isRoot, SameOwner: isRoot, separator: '\n'}
	// Flags and names are taken in turn, since -C applies to the names after it.
	for i, rest := 0, uses; i < len(names) || len(rest) > 0; {
		if len(rest) > 0 && rest[0].After == i {
			err = rest[0].Apply(o)
			rest = rest[1:]
		} else {
			err = o.addName(names[i])
			i++
		}
		if err != nil {
			return nil, err
		}
	}
	if o.Help || o.Version {
		return o, nil
	}
	o.Archive = cmp.Or(o.Archive, Standard)
	return o, o.check(uses)
}

// unbundle rewrites tar's oldest form, "cvf ARCHIVE NAME", in which the letters' values follow in order.
func unbundle(args []string) (words []string) {
	if len(args) == 0 || strings.HasPrefix(args[0], "-") {
		return args
	}
	rest := args[1:]
	for _, letter := range args[0] {
		word := "-" + string(letter)
		words = append(words, word)
		if flag := lookUp(word); flag != nil && flag.Value != "" && len(rest) > 0 {
			words, rest = append(words, rest[0]), rest[1:]
		}
	}
	return append(words, rest...)
}

func (o *Options) addName(name string) error {
	if name == "" {
		return errors.New("a name is empty")
	}
	o.Names, o.HasNames = append(o.Names, Name{o.Dir, name}), true
	return nil
}

func (o *Options) check(uses []flags.Use[*Options]) error {
	modeFlag, ok := map[flags.Mode]string{Create: "-c", List: "-t", Extract: "-x", Compare: "-d"}[o.Mode]
	if !ok {
		return errors.New("give one of -c, -t, -x and -d")
	}
	for _, use := range uses {
		flag := use.Flag
		if flag.Modes != 0 && flag.Modes&o.Mode == 0 {
			return fmt.Errorf("%s means nothing with %s", flag.Name(), modeFlag)
		}
	}
	switch {
	case o.Mode == Create && !o.HasNames:
		return errors.New("name the files to archive")
	case o.Mode != Create && o.stdinTaken && o.Archive == Standard:
		return errors.New("standard input cannot be both a list and the archive")
	}
	if err := o.wantNames(); err != nil {
		return err
	}
	if o.Mode == List { // Without a catalog, a listing decodes too, and so needs any base to be opened.
		o.Mode = Compare
		defer func() { o.Mode = List }()
	}
	return o.Load()
}
