package codec

import (
	"encoding"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/plzw/plzw/cmd/internal/bytesize"
	"github.com/plzw/plzw/cmd/internal/flags"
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

func setThreads(s *Settings, value string) (err error) {
	s.Threads, err = parseInt(value, 0, maxThreads)
	if s.Threads == 0 {
		s.Threads = lzw.AllCores
	}
	return err
}

func setBits(s *Settings, value string) (err error) {
	s.Bits, err = parseInt(value, lzw.MinBits, lzw.MaxBits)
	if err != nil { // -b is a block size to pigz, and a benchmark to zstd
		err = fmt.Errorf("%w; for a block size use --block-size, and to benchmark, plzw-bench", err)
		return flags.Refusal{Err: err}
	}
	return nil
}

func setMethod(s *Settings, value string) error { return parseName(&s.Method, methodNames, value) }
func setCode(s *Settings, value string) error   { return parseName(&s.Code, codeNames, value) }

func parseName(setting encoding.TextUnmarshaler, names []string, value string) error {
	if !slices.Contains(names, value) {
		return errors.New("want " + oneOf(names))
	}
	return setting.UnmarshalText([]byte(value))
}

// SetBlockSize takes the value of --block-size.
func (s *Settings) SetBlockSize(value string) error {
	size, ok := bytesize.Parse(value)
	if !ok || size < lzw.MinBlockSize || size > lzw.MaxBlockSize {
		return fmt.Errorf("want a size from %dKiB to %dMiB", lzw.MinBlockSize>>10, lzw.MaxBlockSize>>20)
	}
	s.BlockSize = int(size)
	return nil
}

func setParity(s *Settings, value string) (err error) {
	s.Parity, s.parityGiven = parity.DefaultPercent, true
	if value == "" {
		return nil
	}
	if s.Parity, err = parseInt(strings.TrimSuffix(value, "%"), 0, parity.MaxPercent); err != nil {
		return fmt.Errorf("want a whole percentage from %d%% to %d%%, or 0 for none", parity.MinPercent,
			parity.MaxPercent)
	}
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

func setMaxOutput(s *Settings, value string) error { return parseLimit(&s.MaxOutput, value) }
func setMaxMemory(s *Settings, value string) error { return parseLimit(&s.MaxMemory, value) }

func parseLimit(limit *int64, value string) error {
	size, ok := bytesize.Parse(value)
	if !ok || size == 0 {
		return errors.New("want a size above 0, such as 500MiB")
	}
	*limit = size
	return nil
}
