package options

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/plzw/plzw/cmd/internal/bytesize"
	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/lzw"
)

// The powers of two that --long takes as a bare number are those that zstd takes.
const minWindowLog, maxWindowLog = 10, 31

func setWindow(o *Options, value string) error {
	size, ok := bytesize.Parse(value)
	switch {
	case value == "":
		size = lzw.DefaultWindow
	case ok && size >= minWindowLog && size <= maxWindowLog:
		size = 1 << size
	case !ok || size < 1<<minWindowLog || size > lzw.MaxWindow:
		return fmt.Errorf("want a size up to 2GiB, or its power of two from %d to %d", minWindowLog, maxWindowLog)
	}
	o.Window = size
	return nil
}

func setBase(o *Options, name string) error {
	if name == "" || name == Standard {
		return errors.New("want the name of a file")
	}
	o.BaseName = name
	return nil
}

// checkFar refuses the settings that do not go with far copies.
func (o *Options) checkFar() error {
	flag := "--long"
	if o.BaseName != "" {
		flag = "--patch-from"
	} else if o.Window == 0 {
		return nil
	}
	refuses := func(window int64) bool {
		config := o.WriterConfig(1)
		config.Window, config.Rsyncable, config.Dictionary = window, false, nil
		_, err := config.Memory(o.Level)
		return err != nil
	}
	switch {
	case o.Dictionary.Name != "" && o.Mode == Compress:
		return fmt.Errorf("%s and -D cannot be combined: a dictionary is for small blocks, not far repeats",
			flag)
	case o.Rsyncable:
		return fmt.Errorf("%s and --rsyncable cannot be combined: one change would alter all later copies", flag)
	case refuses(lzw.DefaultWindow):
		return fmt.Errorf("%s needs the prefix or context method, which levels 2 and up have", flag)
	case o.Mode == Compress && refuses(o.Window):
		return errors.New("--long: a 32-bit plzw has room for a window of 1GiB at most")
	}
	return nil
}

// openBase opens the file of --patch-from for the whole run. The error is an *fs.PathError.
func (o *Options) openBase() error {
	if o.BaseName == "" || o.Mode == List {
		return nil
	}
	info, err := os.Stat(o.BaseName)
	if err != nil {
		return err
	}
	if !files.IsRegular(info) && files.Type(info) != fs.ModeDevice {
		return files.Error(o.BaseName, errors.New("--patch-from needs random access, and it is "+files.Describe(info)))
	}
	base, err := os.Open(o.BaseName)
	if err != nil {
		return err
	}
	o.base, o.baseInfo = base, info
	return nil
}

// WouldLoseBase reports whether the named file is the base of the patches that are being written.
func (o *Options) WouldLoseBase(name string) bool {
	if o.base == nil || o.Mode != Compress {
		return false
	}
	info, err := os.Stat(name)
	return err == nil && os.SameFile(info, o.baseInfo)
}
