package codec

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/lzw"
)

// dictionaries are the files that -D names.
type dictionaries struct {
	names []string
	// Once they are loaded:
	all   *lzw.Dictionary
	infos []fs.FileInfo
	cut   bool // only the end of the last one is used
}

func setDictionary(s *Settings, name string) error {
	if name == "" {
		return errors.New("want a file name")
	}
	if d := &s.dictionaries; !slices.Contains(d.names, name) {
		d.names = append(d.names, name)
	}
	return nil
}

// IsDictionary reports whether the named file is one of -D.
func (s *Settings) IsDictionary(name string) bool {
	if s.dictionaries.all == nil {
		return false
	}
	info, err := os.Stat(name)
	isSame := func(d fs.FileInfo) bool { return os.SameFile(info, d) }
	return err == nil && slices.ContainsFunc(s.dictionaries.infos, isSame)
}

// dictionaryNotice returns what a user who compresses should know about -D, or "".
func (s *Settings) dictionaryNotice() string {
	switch d := &s.dictionaries; {
	case d.names == nil || s.Mode != Compress:
	case s.Method == lzw.MethodStored:
		return "--method stored has no use for a dictionary, so the output will need none"
	case d.cut:
		return fmt.Sprintf("only the last %d MiB of the dictionary are used", lzw.MaxDictionarySize>>20)
	}
	return ""
}

// CheckDictionaryMethod refuses a method that takes no dictionary.
func (s *Settings) CheckDictionaryMethod() error {
	standIn, _ := lzw.NewDictionary([]byte("any"))
	// Load words a fault of the method itself.
	if !s.refuses(lzw.WriterConfig{}) && s.refuses(lzw.WriterConfig{Dictionary: standIn}) {
		return errors.New("classic LZW, which is level 1, takes no preset dictionary: use -2 or above")
	}
	return nil
}

// loadDictionaries reads the files of -D. What is wrong with one of them is an *fs.PathError.
func (s *Settings) loadDictionaries() error {
	d := &s.dictionaries
	if len(d.names) > 1 && s.Mode == Compress {
		return errors.New("-D may be repeated only to restore: a stream is compressed with one dictionary")
	}
	if d.names != nil && s.Mode == Compress {
		if err := s.CheckDictionaryMethod(); err != nil {
			return err
		}
	}
	for _, name := range d.names {
		data, err := d.read(name)
		if err != nil {
			return err
		}
		next, err := lzw.NewDictionary(data)
		if err == nil && d.all != nil {
			next, err = next.With(d.all)
		}
		if err != nil {
			return files.Error(name, errors.New(strings.TrimPrefix(err.Error(), "lzw: ")))
		}
		d.all = next
	}
	return nil
}

// read returns the file's bytes. Of a large one, which cannot be a trained dictionary, only the end counts.
func (d *dictionaries) read(name string) ([]byte, error) {
	const enough, mostFromPipe = 2 * lzw.MaxDictionarySize, 16 * lzw.MaxDictionarySize
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // It is only read.
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	d.infos = append(d.infos, info)
	if files.IsRegular(info) && info.Size() > enough {
		if _, err := file.Seek(-enough, io.SeekEnd); err != nil {
			return nil, err
		}
	}
	// A buffer that grew step by step would take several times the memory.
	buffer := bytes.NewBuffer(make([]byte, 0, min(max(info.Size(), 0), enough)+bytes.MinRead))
	_, err = buffer.ReadFrom(io.LimitReader(file, mostFromPipe+1))
	data := buffer.Bytes()
	if len(data) > mostFromPipe {
		return nil, files.Error(name, errors.New("is far too long for a dictionary"))
	}
	d.cut = len(data) > lzw.MaxDictionarySize
	return data, err
}
