package lzw

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/method/preset"
	"github.com/plzw/plzw/lzw/internal/method/train"
)

// MaxDictionarySize is the most that [Train] makes, and the most of a plain file that serves as a
// dictionary. It is also the most bytes in a block that continues a dictionary.
const MaxDictionarySize = preset.MaxSize // 8 MiB

// Dictionary is what a writer and a reader both know in advance, so that a small record need not spell it
// out. Keep its bytes for as long as the records: nothing can read them without it.
//
// It is immutable, and safe for concurrent use. Its tables are built on first use and shared from then on,
// so make one Dictionary for all the records. They take up to 16 times its size, and up to 6 MiB more.
type Dictionary struct{ all *method.Dictionaries }

// DictionaryID is how a stream names its dictionary. It follows from the dictionary's bytes, and is never 0.
// Two dictionaries have the same one by a chance of 1 in 65,535; a mix-up then fails as damage would.
type DictionaryID uint32

// String returns the ID in hexadecimal, as errors and the command give it.
func (id DictionaryID) String() string { return fmt.Sprintf("%04x", uint32(id)) }

// Train makes a dictionary for records like the samples, and returns its bytes. They are no more than size,
// which must be from 512 to MaxDictionarySize, or 0 for 110 KiB. The same samples, in the same order,
// give the same bytes.
//
// It needs five samples that have something in common, and does best with some hundreds or thousands.
// The dictionary holds parts of the samples, so it is as private as they are.
func Train(samples [][]byte, size int) ([]byte, error) {
	return TrainContext(context.Background(), samples, size)
}

// TrainContext is like [Train]. Soon after ctx is done, it returns ctx's error.
func TrainContext(ctx context.Context, samples [][]byte, size int) ([]byte, error) {
	return train.Dictionary(ctx, samples, cmp.Or(size, train.DefaultSize))
}

// NewDictionary takes what [Train] made, and checks it. Any other bytes serve too, as text that records may
// copy from; of more than MaxDictionarySize, only the end is used. It keeps no reference to data.
func NewDictionary(data []byte) (*Dictionary, error) {
	d, err := preset.Load(data)
	if err != nil {
		return nil, err
	}
	return &Dictionary{&method.Dictionaries{d}}, nil
}

// With returns a Dictionary that stands for d and the others. A reader takes from among them the one that
// each stream names. To a writer, and to ID, it is d. Two that differ and have one ID are an error.
func (d *Dictionary) With(others ...*Dictionary) (*Dictionary, error) {
	var all method.Dictionaries
	for _, given := range slices.Concat([]*Dictionary{d}, others) {
		if given.tables() == nil {
			return nil, errNotMade
		}
		for _, each := range given.tables() {
			if known := all.Find(each.ID); known == nil {
				all = append(all, each)
			} else if !reflect.DeepEqual(known.Model, each.Model) {
				return nil, fmt.Errorf("lzw: two different dictionaries have the ID %v", DictionaryID(each.ID))
			}
		}
	}
	return &Dictionary{&all}, nil
}

// ID returns the number by which streams name the dictionary.
func (d *Dictionary) ID() DictionaryID { return DictionaryID(d.tables()[0].ID) }

// DictionaryOf returns the ID of the dictionary that the first stream in src needs, or 0 if it needs none.
// It reads only headers, for which the first KiB is enough. [Blocks] tells the same of joined streams.
func DictionaryOf(src []byte) (DictionaryID, error) {
	if id := frame.CompactDictionary(src); id != 0 {
		return DictionaryID(id), nil
	}
	var frames frame.Reader
	frames.Reset(bytes.NewReader(src))
	for part, err := range frames.Parts {
		if err != nil {
			return 0, err
		}
		return DictionaryID(part.Dictionary), nil
	}
	return 0, nil
}

// tables returns nil for no dictionary.
func (d *Dictionary) tables() method.Dictionaries {
	if d == nil || d.all == nil {
		return nil
	}
	return *d.all
}

var errNotMade = errors.New("lzw: a Dictionary must come from NewDictionary")

func (d *Dictionary) check() error {
	if d != nil && d.all == nil {
		return errNotMade
	}
	return nil
}
