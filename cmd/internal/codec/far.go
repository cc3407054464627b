package codec

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/plzw/plzw/cmd/internal/bytesize"
	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/lzw"
)

// The powers of two that --long takes as a bare number are those that zstd takes.
const minWindowLog, maxWindowLog = 10, 31

func setWindow(s *Settings, value string) error {
	size, ok := bytesize.Parse(value)
	switch {
	case value == "":
		size = lzw.DefaultWindow
	case ok && size >= minWindowLog && size <= maxWindowLog:
		size = 1 << size
	case !ok || size < 1<<minWindowLog || size > lzw.MaxWindow:
		return fmt.Errorf("want a size up to 2GiB, or its power of two from %d to %d", minWindowLog, maxWindowLog)
	}
	s.Window = size
	return nil
}

func setBase(s *Settings, name string) error {
	if name == "" || name == "-" {
		return errors.New("want the name of a file")
	}
	s.BaseName = name
	return nil
}

// checkFar refuses the settings that do not go with far copies.
func (s *Settings) checkFar() error {
	flag := "--long"
	if s.BaseName != "" {
		flag = "--patch-from"
	} else if s.Window == 0 {
		return nil
	}
	refuses := func(window int64) bool {
		config := s.WriterConfig(1)
		config.Window = window
		config.Rsyncable, config.Dictionary = false, nil
		_, err := config.Memory(s.Level)
		return err != nil
	}
	switch {
	case s.dictionaries.names != nil && s.Mode == Compress:
		return fmt.Errorf("%s and -D cannot be combined: a dictionary is for small blocks, not far repeats",
			flag)
	case s.Rsyncable:
		return fmt.Errorf("%s and --rsyncable cannot be combined: one change would alter all later copies", flag)
	case refuses(lzw.DefaultWindow):
		return fmt.Errorf("%s needs the prefix or context method, which levels 2 and up have", flag)
	case s.Mode == Compress && refuses(s.Window):
		return errors.New("--long: a 32-bit plzw has room for a window of 1GiB at most")
	}
	return nil
}

// openBase opens the file of --patch-from for the whole run. The error is an *fs.PathError.
func (s *Settings) openBase() error {
	if s.BaseName == "" || s.Mode == List {
		return nil
	}
	info, err := os.Stat(s.BaseName)
	if err != nil {
		return err
	}
	if !files.IsRegular(info) && files.Type(info) != fs.ModeDevice {
		return files.Error(s.BaseName, errors.New("--patch-from needs random access, and it is "+files.Describe(info)))
	}
	base, err := os.Open(s.BaseName)
	if err != nil {
		return err
	}
	s.base, s.baseInfo = base, info
	return nil
}

// IsBase reports whether the named file is that of --patch-from.
func (s *Settings) IsBase(name string) bool {
	if s.base == nil {
		return false
	}
	info, err := os.Stat(name)
	return err == nil && os.SameFile(info, s.baseInfo)
}

// CloseBase closes the file of --patch-from, which nothing may read after that.
func (s *Settings) CloseBase() {
	if base, ok := s.base.(io.Closer); ok {
		_ = base.Close() // It was only read.
	}
}
