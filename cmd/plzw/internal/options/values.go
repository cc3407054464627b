package options

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/plzw/plzw/cmd/internal/bytesize"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

// maxThreads is far above any machine's cores. It catches a typing mistake
// that would take all memory.
const maxThreads = 4096

var methodNames, codeNames = namesOf[lzw.Method](), namesOf[lzw.Code]()

// namesOf lists the values of one of the library's enumerations, which count from 1.
func namesOf[T interface {
	~uint8
	encoding.TextMarshaler
}]() (names []string) {
	for value := T(1); ; value++ {
		name, err := value.MarshalText()
		if err != nil {
			return names
		}
		names = append(names, string(name))
	}
}

// A setter stores a flag's value, or says what it wants instead.
type setter func(o *Options, value string) error

// on makes the setter of a flag that takes no value.
func on(set func(*Options)) setter {
	return func(o *Options, _ string) error {
		set(o)
		return nil
	}
}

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

func setThreads(o *Options, value string) (err error) {
	o.Threads, err = parseInt(value, 0, maxThreads)
	if o.Threads == 0 {
		o.Threads = lzw.AllCores
	}
	return err
}

func setBits(o *Options, value string) (err error) {
	o.Bits, err = parseInt(value, lzw.MinBits, lzw.MaxBits)
	if err != nil { // -b is a block size to pigz, and a benchmark to zstd
		return Refusal{fmt.Errorf("%w; for a block size use --block-size, and to benchmark, plzw-bench", err)}
	}
	return nil
}

func setMethod(o *Options, value string) error {
	if !slices.Contains(methodNames, value) {
		return errors.New("want " + oneOf(methodNames))
	}
	return o.Method.UnmarshalText([]byte(value))
}

func setCode(o *Options, value string) error {
	if !slices.Contains(codeNames, value) {
		return errors.New("want " + oneOf(codeNames))
	}
	return o.Code.UnmarshalText([]byte(value))
}

func setBlockSize(o *Options, value string) error {
	size, ok := bytesize.Parse(value)
	if !ok || size < lzw.MinBlockSize || size > lzw.MaxBlockSize {
		return fmt.Errorf("want a size from %dKiB to %dMiB", lzw.MinBlockSize>>10, lzw.MaxBlockSize>>20)
	}
	o.BlockSize = int(size)
	return nil
}

func setFlushTimeout(o *Options, value string) (err error) {
	if isNumber(value) {
		value += "ms"
	}
	if o.FlushTimeout, err = time.ParseDuration(value); err != nil || o.FlushTimeout < 0 {
		return errors.New("want milliseconds, or a time such as 2s")
	}
	return nil
}

func setLimit(field func(*Options) *int64) setter {
	return func(o *Options, value string) error {
		size, ok := bytesize.Parse(value)
		if !ok || size == 0 {
			return errors.New("want a size above 0, such as 500MiB")
		}
		*field(o) = size
		return nil
	}
}

func setParity(o *Options, value string) (err error) {
	o.Parity, o.parityGiven = parity.DefaultPercent, true
	if value == "" {
		return nil
	}
	if o.Parity, err = parseInt(strings.TrimSuffix(value, "%"), 0, parity.MaxPercent); err != nil {
		return fmt.Errorf("want a whole percentage from %d%% to %d%%, or 0 for none", parity.MinPercent,
			parity.MaxPercent)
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

func parseInt(text string, least, most int) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("want a number from %d to %d", least, most)
	}
	return n, nil
}

func oneOf(names []string) string {
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}
