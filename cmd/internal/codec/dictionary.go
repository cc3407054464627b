package codec

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/lzw"
)

// Dictionary is the file that -D names.
type Dictionary struct {
	*lzw.Dictionary
	Name string
	Info fs.FileInfo
	cut  bool // only the file's end is used
}

func setDictionary(s *Settings, name string) error {
	if name == "" {
		return errors.New("want a file name")
	}
	s.Dictionary.Name = name
	return nil
}

// CheckDictionaryMethod refuses a method that takes no dictionary.
func (s *Settings) CheckDictionaryMethod() error {
	config := lzw.WriterConfig{Method: s.Method, Code: s.Code, Bits: s.Bits}
	if _, err := config.Memory(s.Level); err != nil {
		return nil //nolint:nilerr // Load words that fault.
	}
	config.Dictionary, _ = lzw.NewDictionary([]byte("any"))
	if _, err := config.Memory(s.Level); err != nil {
		return errors.New("classic LZW, which is level 1, takes no preset dictionary: use -2 or above")
	}
	return nil
}

// loadDictionary reads the file of -D, if there is one. What is wrong with that file is an *fs.PathError.
func (s *Settings) loadDictionary() (err error) {
	d := &s.Dictionary
	if d.Name == "" {
		return nil
	}
	if s.Mode == Compress {
		if err := s.CheckDictionaryMethod(); err != nil {
			return err
		}
	}
	data, err := d.read()
	if err != nil {
		return err
	}
	d.Dictionary, err = lzw.NewDictionary(data)
	if err != nil {
		return files.Error(d.Name, errors.New(strings.TrimPrefix(err.Error(), "lzw: ")))
	}
	return nil
}

// read returns the file's bytes. Of a large one, which cannot be a trained dictionary, only the end counts.
func (d *Dictionary) read() ([]byte, error) {
	const enough, mostFromPipe = 2 * lzw.MaxDictionarySize, 16 * lzw.MaxDictionarySize
	file, err := os.Open(d.Name)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // It is only read.
	if d.Info, err = file.Stat(); err != nil {
		return nil, err
	}
	if files.IsRegular(d.Info) && d.Info.Size() > enough {
		if _, err := file.Seek(-enough, io.SeekEnd); err != nil {
			return nil, err
		}
	}
	data, err := io.ReadAll(io.LimitReader(file, mostFromPipe+1))
	if len(data) > mostFromPipe {
		return nil, files.Error(d.Name, errors.New("is far too long for a dictionary"))
	}
	d.cut = len(data) > lzw.MaxDictionarySize
	return data, err
}
