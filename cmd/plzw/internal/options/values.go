package options

import (
	"errors"
	"math"
	"os"
	"strings"
	"time"

	"github.com/plzw/plzw/cmd/internal/bytesize"
	"github.com/plzw/plzw/cmd/internal/flags"
)

func setOutput(o *Options, value string) error {
	if value == "" {
		return errors.New("want a file name")
	}
	o.Output = value
	return nil
}

func setOutputDir(o *Options, value string) error {
	if value == "" {
		return errors.New("want the name of a directory")
	}
	o.OutputDir = value
	return nil
}

func setSuffix(o *Options, value string) error {
	if value == "" || strings.ContainsAny(value, "/"+string(os.PathSeparator)) {
		return errors.New("want an ending for a file name, such as .lz")
	}
	o.Suffix = value
	return nil
}

func setFlushTimeout(o *Options, value string) (err error) {
	if flags.IsNumber(value) {
		value += "ms"
	}
	if o.FlushTimeout, err = time.ParseDuration(value); err != nil || o.FlushTimeout < 0 {
		return errors.New("want milliseconds, or a time such as 2s")
	}
	return nil
}

func setRange(o *Options, value string) error {
	offsetText, lengthText, hasColon := strings.Cut(value, ":")
	offsetText, fromEnd := strings.CutPrefix(offsetText, "-")
	offset, offsetOK := bytesize.Parse(offsetText)
	length, lengthOK := bytesize.Parse(lengthText)
	if lengthText == "" {
		length, lengthOK = math.MaxInt64, true
	}
	if !hasColon || !offsetOK || !lengthOK {
		return errors.New("want OFFSET:LENGTH, such as 1GiB:4096, or -1K: for the end")
	}
	o.Range = &Range{Offset: offset, Length: length, FromEnd: fromEnd}
	return nil
}
