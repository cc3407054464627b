package options

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/plzw/plzw/cmd/internal/bytesize"
	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/lzw"
)

// The least and the default size of a trained dictionary, and its default name, which is zstd's.
const (
	minDictionarySize     = 512
	defaultDictionarySize = 110 << 10
	defaultDictionaryName = "dictionary"
)

// Dictionary is the file that -D names.
type Dictionary struct {
	*lzw.Dictionary
	Name string
	Info fs.FileInfo
	cut  bool // only the file's end is used
}

func setDictionary(o *Options, name string) error {
	if name == "" {
		return errors.New("want a file name")
	}
	o.Dictionary.Name = name
	return nil
}

func setMaxDictionary(o *Options, value string) error {
	size, ok := bytesize.Parse(value)
	if !ok || size < minDictionarySize || size > lzw.MaxDictionarySize {
		return fmt.Errorf("want a size from %d to %dMiB", minDictionarySize, lzw.MaxDictionarySize>>20)
	}
	o.MaxDictionary = int(size)
	return nil
}

// resolveTraining fills in the defaults of --train.
func (o *Options) resolveTraining() error {
	if o.Output != "" && o.stdout {
		return errors.New("--output and --stdout cannot be combined")
	}
	if o.stdout {
		o.Output = Standard
	}
	o.Output, o.MaxDictionary = cmp.Or(o.Output, defaultDictionaryName), cmp.Or(o.MaxDictionary, defaultDictionarySize)
	if o.sampleSize != "" {
		if err := setBlockSize(o, o.sampleSize); err != nil {
			return fmt.Errorf("-B '%s': %w", o.sampleSize, err)
		}
	}
	if o.Lines && o.BlockSize > 0 {
		return errors.New("--lines and --block-size cannot be combined")
	}
	return o.checkDictionaryMethod()
}

func (o *Options) checkDictionaryMethod() error {
	config := lzw.WriterConfig{Method: o.Method, Code: o.Code, Bits: o.Bits}
	if _, err := config.Memory(o.Level); err != nil {
		return nil //nolint:nilerr // checkCompression words that fault.
	}
	config.Dictionary, _ = lzw.NewDictionary([]byte("any"))
	if _, err := config.Memory(o.Level); err != nil {
		return errors.New("classic LZW, which is level 1, takes no preset dictionary: use -2 or above")
	}
	return nil
}

// loadDictionary reads the file of -D, if there is one. What is wrong with that file is an *fs.PathError.
func (o *Options) loadDictionary() (err error) {
	d := &o.Dictionary
	if d.Name == "" {
		return nil
	}
	if o.Mode == Compress {
		if err := o.checkDictionaryMethod(); err != nil {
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
