package options

import (
	"errors"
	"strconv"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/plzw/plzw/cmd/internal/bytesize"
	"github.com/plzw/plzw/cmd/internal/flags"
)

// modeLimit is a limit on memory that holds only in some modes, as xz has them.
type modeLimit struct {
	modes flags.Mode
	bytes int64
}

func setMemoryLimit(o *Options, value string) (err error) {
	o.MaxMemory, err = parseMemoryLimit(value)
	return err
}

func addModeLimit(modes flags.Mode) flags.Setter[*Options] {
	return func(o *Options, value string) error {
		bytes, err := parseMemoryLimit(value)
		o.modeLimits = append(o.modeLimits, modeLimit{modes, bytes})
		return err
	}
}

// resolveModeLimits applies those that hold in the mode.
func (o *Options) resolveModeLimits() {
	for _, limit := range o.modeLimits {
		if limit.modes&o.Mode != 0 {
			o.MaxMemory = limit.bytes
		}
	}
	o.modeLimits = nil
}

// parseMemoryLimit reads a limit as xz does, and returns 0 for none.
func parseMemoryLimit(value string) (int64, error) {
	if size, ok := bytesize.Parse(value); ok || value == "max" {
		return size, nil
	}
	number, isShare := strings.CutSuffix(value, "%")
	percent, err := strconv.ParseInt(number, 10, 64)
	if !isShare || err != nil || percent < 1 || percent > 100 {
		return 0, errors.New("want a size such as 500MiB, a share of the machine's memory from 1% to 100%, or max")
	}
	total, err := memlimit.FromSystem()
	if err != nil {
		return 0, errors.New("the machine's memory is not known, so want a size such as 500MiB")
	}
	return int64(total) / 100 * percent, nil
}
