package codec

import (
	"errors"

	"github.com/plzw/plzw/lzw"
)

// choice is what a pair of flags such as --inflate and --no-inflate has said. The last one counts.
type choice uint8

const (
	unsaid choice = iota
	yes
	no
)

// AsksToInflate reports whether --inflate was given.
func (s *Settings) AsksToInflate() bool { return s.inflateChoice == yes }

// CouldInflate reports whether --inflate would go with the other settings, and the user has said nothing on it.
func (s *Settings) CouldInflate() bool {
	config := s.withoutInflate(1)
	config.Inflate = true
	least, err := config.Memory(s.Level)
	fits := s.MaxMemory == 0 || least+s.NewParityMemory() <= s.MaxMemory
	return s.inflateChoice == unsaid && !s.NoTransform && err == nil && fits
}

// checkInflate refuses the settings that do not go with --inflate.
func (s *Settings) checkInflate() error {
	switch {
	case s.inflateChoice != yes:
	case s.refuses(lzw.WriterConfig{Inflate: true}):
		return errors.New("--inflate needs the prefix or context method, which levels 2 and up have")
	case s.Rsyncable:
		return errors.New("--inflate and --rsyncable cannot be combined: one change would move all later blocks")
	case s.dictionaries.names != nil && s.Mode == Compress:
		return errors.New("--inflate and -D cannot be combined: a dictionary is for small blocks, not packed files")
	}
	return nil
}
