// Package codec has the flags that plzw and plzw-tar share, and turns them into the library's settings.
package codec

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/plzw/plzw/cmd/internal/flags"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

// The modes.
const (
	Compress flags.Mode = 1 << iota
	Decompress
	Test
	List
	Repair
	Train
)

// Sets of modes.
const (
	// Writing is the modes that have an output. Decompress accepts the settings
	// for compression too, because tar -I 'plzw -9' extracts with plzw -9 -d.
	Writing  = Compress | Decompress
	Decoding = Decompress | Test
	// anyFile is the modes that take each file by itself.
	anyFile = Writing | Test | List | Repair
)

// Settings say how data is compressed and restored.
type Settings struct {
	Mode    flags.Mode
	Threads int // at least 1, or lzw.AllCores

	Level       int
	ExcessLevel string // the level as typed, if it is above the highest
	Method      lzw.Method
	Code        lzw.Code
	Bits        int
	BlockSize   int
	Rsyncable   bool
	NoTransform bool
	NoCatalog   bool
	Parity      int // in percent

	Window   int64  // 0 without --long
	BaseName string // of --patch-from
	NoName   bool   // a patch does not record that name

	MaxOutput int64 // 0 for no limit
	MaxMemory int64 // likewise

	base          *base // nil without --patch-from
	noLong        bool
	ownWindow     int64 // if Window is 0
	dictionaries  dictionaries
	parityGiven   bool
	inflateChoice choice
}

// Defaults are the Settings of a command line without flags.
var Defaults = Settings{Level: lzw.DefaultCompression, Threads: lzw.AllCores}

// WriterConfig returns the library's settings for the given number of threads.
func (s *Settings) WriterConfig(threads int) lzw.WriterConfig {
	config := s.withoutInflate(threads)
	// The highest level inflates by itself, but only where that is no error.
	config.Inflate = s.inflateChoice == yes || s.Level == lzw.BestCompression && s.CouldInflate()
	config.Window = cmp.Or(s.Window, s.ownWindow)
	return config
}

func (s *Settings) withoutInflate(threads int) lzw.WriterConfig {
	return lzw.WriterConfig{Method: s.Method, Code: s.Code, Bits: s.Bits, BlockSize: s.BlockSize,
		Rsyncable: s.Rsyncable, NoTransform: s.NoTransform, Threads: threads, Window: s.Window, Base: s.base.reader(),
		Dictionary: s.dictionaries.all}
}

// ReaderConfig returns the library's settings for decoding, with the given threads and most output.
func (s *Settings) ReaderConfig(threads int, maxOutput int64) lzw.ReaderConfig {
	config := lzw.ReaderConfig{Threads: threads, MaxOutput: maxOutput, Base: s.base.reader()}
	config.Dictionary = s.dictionaries.all
	if s.MaxMemory > 0 {
		config.MaxMemory = max(s.MaxMemory-s.BaseMemory(), 1)
	}
	return config
}

// NeedsLevel2 reports whether a flag asks for what classic LZW cannot do.
func (s *Settings) NeedsLevel2() bool {
	return s.Window > 0 || s.BaseName != "" || s.dictionaries.names != nil || s.Mode == Train || s.inflateChoice == yes
}

// ChangesParity reports whether --repair is to replace the parity that a file has, if any.
func (s *Settings) ChangesParity() bool { return s.Mode == Repair && s.parityGiven }

// NewParityMemory returns the most that writing the parity of --parity takes.
func (s *Settings) NewParityMemory() int64 {
	if s.Parity == 0 || s.Mode == Decompress {
		return 0
	}
	return parity.Memory(s.Parity)
}

// Notice returns what the user should know about how the command line was
// understood, or "".
func (s *Settings) Notice() string {
	if notice := s.dictionaryNotice(); notice != "" {
		return notice
	}
	if s.ExcessLevel == "" || s.Mode != Compress {
		return ""
	}
	return fmt.Sprintf("there is no level %s; using %d, the highest", s.ExcessLevel, s.Level)
}

// Load refuses settings that contradict each other, and opens the dictionary and the base.
// What is wrong with one of those files is an *fs.PathError.
func (s *Settings) Load() error {
	if err := s.loadDictionaries(); err != nil {
		return err
	}
	// The values are in range, so a refusal means the wrong method.
	if wrongMethod := s.refuses(lzw.WriterConfig{}); wrongMethod && s.Code != 0 {
		return errors.New("--code applies only to --method classic")
	} else if wrongMethod {
		return errors.New("--bits applies only to --method classic")
	}
	if err := s.checkInflate(); err != nil {
		return err
	}
	if err := s.checkFar(); err != nil {
		return err
	}
	if err := s.openBase(); err != nil {
		return err
	}
	s.chooseWindow()
	if least := s.leastMemory(); s.Mode == Compress && s.MaxMemory > 0 && least > s.MaxMemory {
		if s.BaseMemory() > 0 { // That is half of any limit.
			least = 2 * (least - s.BaseMemory())
		}
		return fmt.Errorf("these settings may need %d MiB, which is more than --max-memory: "+
			"lower the level, --block-size or --long", least>>20+1)
	}
	return nil
}

// refuses reports whether some settings do not go with the flags' method. Only the library knows a level's.
func (s *Settings) refuses(config lzw.WriterConfig) bool {
	config.Method = s.Method
	config.Code, config.Bits = s.Code, s.Bits
	_, err := config.Memory(s.Level)
	return err != nil
}

// leastMemory returns the most that compressing takes with one thread.
func (s *Settings) leastMemory() int64 {
	writer, _ := s.WriterConfig(1).Memory(s.Level)
	return writer + s.NewParityMemory() + s.BaseMemory()
}
