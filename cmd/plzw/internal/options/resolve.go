package options

import (
	"errors"
	"fmt"
	"slices"

	"github.com/plzw/plzw/cmd/internal/flags"
	"github.com/plzw/plzw/lzw/unixz"
)

// resolve fills in what the flags imply, and refuses those that contradict each
// other or would do nothing.
func (o *Options) resolve(uses []flags.Use[*Options]) error {
	if o.Mode&Repair != 0 && o.Mode != Repair {
		return errors.New("--repair cannot be combined with --decompress, --test or --list")
	}
	if o.Mode&Train != 0 && o.Mode != Train {
		return errors.New("--train cannot be combined with --decompress, --test or --list")
	}
	switch o.Mode &^ Decompress {
	case Test | List:
		return errors.New("--test and --list cannot be combined")
	case Test, List:
		o.Mode &^= Decompress
	default:
		o.Mode = max(o.Mode, Compress)
	}
	for _, use := range uses {
		flag := use.Flag
		if flag.Modes != 0 && flag.Modes&o.Mode == 0 {
			return o.wrongMode(flag)
		}
		if flag.PlzwFormat && o.UnixZ {
			return fmt.Errorf("%s means nothing with -Z", flag.Name())
		}
	}
	o.resolveModeLimits()
	o.resolveLowestLevel()
	if err := o.resolveInputs(); err != nil {
		return err
	}
	if o.Output != "" && o.stdout {
		return errors.New("--output and --stdout cannot be combined")
	}
	if o.Mode == Train {
		return o.resolveTraining()
	}
	o.sampleSize = ""
	if err := o.resolveOutput(); err != nil {
		return err
	}
	if err := o.checkRange(); err != nil {
		return err
	}
	if o.UnixZ {
		if o.Bits > unixz.MaxBits {
			return fmt.Errorf("--bits '%d': want a number from %d to %d with -Z", o.Bits, unixz.MinBits, unixz.MaxBits)
		}
		return nil
	}
	return o.Load()
}

// resolveLowestLevel makes -0 the lowest level that goes with the other flags.
func (o *Options) resolveLowestLevel() {
	switch {
	case o.Level != lowestLevel:
	case o.NeedsLevel2():
		o.Level = 2
	default:
		o.Level = 1
	}
}

// modeFlags names the modes that have no output beside each input.
var modeFlags = map[flags.Mode]string{Test: "--test", List: "--list", Repair: "--repair", Train: "--train"}

func (o *Options) wrongMode(flag *Flag) error {
	if needed, ok := modeFlags[flag.Modes]; ok {
		return fmt.Errorf("%s needs %s", flag.Name(), needed)
	} else if given, ok := modeFlags[o.Mode]; ok {
		return fmt.Errorf("%s means nothing with %s", flag.Name(), given)
	}
	return fmt.Errorf("%s needs --decompress", flag.Name())
}

func (o *Options) resolveOutput() error {
	switch {
	case o.OutputDir != "" && (o.Output != "" || o.stdout):
		return errors.New("--output-dir cannot be combined with --output or --stdout")
	case o.OutputDir != "" && slices.Contains(o.Files, Standard):
		return errors.New("--output-dir needs named files; use --output for standard input")
	case o.Output != "" && (len(o.Files) > 1 || o.Recursive):
		return errors.New("--output takes one input; use --stdout to join several")
	case o.flatOutputDir && o.Recursive:
		return flags.Refusal{
			Err: errors.New("--output-dir-flat does not go with -r: use --output-dir, which keeps the tree"),
		}
	case o.stdout:
		o.Output = Standard
	}
	if o.OnlySmaller && o.Mode == Compress && (o.Output == Standard || slices.Contains(o.Files, Standard)) {
		return errors.New("--only-smaller needs named files: what a pipe has carried cannot be taken back")
	}
	// A .Z stream has no end, so a second one would be read as more of the first.
	after := o.Files[slices.Index(o.Files, Standard)+1:]
	joins := o.stdout && (len(o.Files) > 1 || o.Recursive) || slices.Contains(after, Standard)
	if o.UnixZ && o.Mode == Compress && joins {
		return errors.New("-Z writes only one input to standard output, because .Z files cannot be joined")
	}
	return nil
}

func (o *Options) checkRange() error {
	switch {
	case o.Range == nil:
		return nil
	case o.Remove:
		return errors.New("--range and --rm cannot be combined")
	case len(o.Files) > 1 || o.Recursive:
		return errors.New("--range takes one input")
	case o.Output == "" && !slices.Contains(o.Files, Standard):
		return errors.New("--range needs --stdout or --output")
	}
	return nil
}
