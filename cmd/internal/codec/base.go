package codec

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

// baseCache is how much of a compressed base is kept decoded. A patch reads it all, and then here and there.
const baseCache = 256 << 20

// base is the file of --patch-from, which stays open for the whole run.
type base struct {
	file *os.File
	info fs.FileInfo
	// An input in the file's own format is compared with its bytes, and any other with its original.
	format          string
	bytes, original *baseForm
	noOriginal      error // why there is none
	memory          int64 // for decoding it
}

// baseForm is one way to read a base.
type baseForm struct {
	io.ReaderAt
	describe func() (*lzw.BaseInfo, error)
}

func setBase(s *Settings, name string) error {
	switch {
	case name == "" || name == "-":
		return errors.New("want the name of a file")
	case s.BaseName != "" && s.BaseName != name:
		return errors.New("a patch has only one base, and that is " + s.BaseName)
	}
	s.BaseName = name
	return nil
}

// openBase opens the file of --patch-from. The error is an *fs.PathError.
func (s *Settings) openBase() (err error) {
	if s.BaseName == "" || s.Mode == List {
		return nil
	}
	b := new(base)
	if b.info, err = os.Stat(s.BaseName); err != nil {
		return err
	}
	if !files.IsRegular(b.info) && files.Type(b.info) != fs.ModeDevice {
		return files.Error(s.BaseName,
			errors.New("--patch-from needs random access, and it is "+files.Describe(b.info)))
	}
	if b.file, err = os.Open(s.BaseName); err != nil {
		return err
	}
	s.base = b
	name := filepath.Base(s.BaseName)
	b.bytes = s.newForm(b.file, name)
	b.format = formatOf(bufio.NewReader(io.NewSectionReader(b.file, 0, math.MaxInt64)))
	switch b.format {
	case "":
		b.original = b.bytes
	case plzwFormat:
		original, err := s.openOriginal(b)
		b.noOriginal = err
		if err == nil {
			b.original = s.newForm(original, strings.TrimSuffix(name, ".plzw"))
		}
	default:
		b.noOriginal = errors.New("is " + b.format + ", and give the result to --patch-from")
	}
	return nil
}

// openOriginal reads a plzw file through its index, and mends it on the way if it has parity.
func (s *Settings) openOriginal(b *base) (*lzw.ReaderAt, error) {
	s.ApplyMemoryLimits()
	config := lzw.ReaderConfig{Dictionary: s.dictionaries.all, MaxMemory: s.MaxMemory - s.MaxMemory/2}
	config.CacheSize = min(baseCache, max(UsableMemory(MemoryLimit())/4, 1))
	size, err := b.file.Seek(0, io.SeekEnd) // A block device has no other way to tell.
	if err != nil {
		return nil, err
	}
	original, err := config.NewReaderAt(parity.NewReaderAt(b.file, size), size)
	if err != nil && s.Mode != Compress && !WantsFlag(err) {
		original, err = config.ScanReaderAt(b.file, size) // What the patch needs may well be sound.
	}
	if err == nil && original.Size() > 0 {
		if _, firstErr := original.ReadAt(make([]byte, 1), 0); errors.Is(firstErr, lzw.ErrDictionary) {
			err = firstErr
		}
	}
	const advice = "restore it, and give the result to --patch-from"
	switch {
	case errors.Is(err, lzw.ErrBase):
		return nil, errors.New("is itself a patch; " + advice)
	case errors.Is(err, lzw.ErrDictionary):
		return nil, errors.New("needs a dictionary; " + advice)
	case err != nil:
		return nil, fmt.Errorf("cannot be read, so try plzw --repair on it: %w", err)
	}
	b.memory = max(config.MaxMemory, config.CacheSize)
	return original, nil
}

func (s *Settings) newForm(data io.ReaderAt, name string) *baseForm {
	const longestName = 255 // that a BaseInfo holds
	if s.NoName || len(name) > longestName {
		name = ""
	}
	return &baseForm{data, sync.OnceValues(func() (*lzw.BaseInfo, error) {
		hash := sha256.New()
		size, err := io.CopyBuffer(hash, io.NewSectionReader(data, 0, math.MaxInt64), make([]byte, 256<<10))
		return &lzw.BaseInfo{Name: name, Size: size, SHA256: [sha256.Size]byte(hash.Sum(nil))}, err
	})}
}

// PatchConfig is WriterConfig, with the form of any base that suits the input. That is only peeked
// at, and may be nil if it is not compressed. The error is an *fs.PathError.
func (s *Settings) PatchConfig(threads int, input *bufio.Reader) (config lzw.WriterConfig, err error) {
	config = s.WriterConfig(threads)
	if s.base == nil {
		return config, nil
	}
	form := s.base.original
	if s.base.format != "" && input != nil && formatOf(input) == s.base.format {
		form = s.base.bytes
	}
	if form == nil {
		return config, files.Error(s.BaseName, s.base.noOriginal)
	}
	config.Base = form.ReaderAt
	if !s.NoTransform { // That asks for an old reader, which knows no notes.
		config.BaseInfo, err = form.describe()
	}
	return config, files.Error(s.BaseName, err)
}

// reader returns the base for a config, or nil. The library tries a plzw file's own bytes too.
func (b *base) reader() io.ReaderAt {
	switch {
	case b == nil:
		return nil
	case b.original == nil:
		return b.file
	}
	return b.original.ReaderAt
}

// BaseMemory returns what is set aside for decoding a compressed base.
func (s *Settings) BaseMemory() int64 {
	if s.base == nil {
		return 0
	}
	return s.base.memory
}

// ExplainBase adds to an error what a compressed base has to do with it.
func (s *Settings) ExplainBase(err error) error {
	switch {
	case s.BaseMemory() > 0 && errors.Is(err, lzw.ErrMaxMemory):
		return fmt.Errorf("%w. Allow twice that, as the compressed base and the patch get half each", err)
	case s.base != nil && s.base.noOriginal != nil && errors.Is(err, lzw.ErrBase):
		return fmt.Errorf("%w. %s %w", err, s.BaseName, s.base.noOriginal)
	}
	return err
}

// IsBase reports whether the named file is that of --patch-from.
func (s *Settings) IsBase(name string) bool {
	if s.base == nil {
		return false
	}
	info, err := os.Stat(name)
	return err == nil && os.SameFile(info, s.base.info)
}

// CloseBase closes the file of --patch-from, which nothing may read after that.
func (s *Settings) CloseBase() {
	_ = s.base.file.Close() // It was only read.
}
