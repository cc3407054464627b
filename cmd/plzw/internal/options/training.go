package options

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/plzw/plzw/cmd/internal/bytesize"
	"github.com/plzw/plzw/lzw"
)

// The least and the default size of a trained dictionary, and its default name, which is zstd's.
const (
	minDictionarySize     = 512
	defaultDictionarySize = 110 << 10
	defaultDictionaryName = "dictionary"
)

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
	if o.stdout {
		o.Output = Standard
	}
	o.Output, o.MaxDictionary = cmp.Or(o.Output, defaultDictionaryName), cmp.Or(o.MaxDictionary, defaultDictionarySize)
	if o.sampleSize != "" {
		size, ok := bytesize.Parse(o.sampleSize)
		if !ok {
			return fmt.Errorf("-B '%s': want the size of a sample, such as 512", o.sampleSize)
		}
		o.BlockSize = int(min(size, lzw.MaxBlockSize))
	}
	if o.Lines && o.BlockSize > 0 {
		return errors.New("--lines and --block-size cannot be combined")
	}
	return o.CheckDictionaryMethod()
}
