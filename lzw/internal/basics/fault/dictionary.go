package fault

import (
	"errors"
	"fmt"
)

// ErrDictionary is documented by package lzw.
var ErrDictionary = errors.New("lzw: missing or wrong dictionary")

// DictionaryError is an ErrDictionary. It is an ErrHeader too, as it was to releases without dictionaries.
type DictionaryError struct {
	Wanted, Given uint16 // 0 for none
}

func (e DictionaryError) Error() string {
	if e.Given == 0 {
		return fmt.Sprintf("lzw: the data needs dictionary %04x, and none was given", e.Wanted)
	}
	return fmt.Sprintf("lzw: the data needs dictionary %04x, but the one given is %04x", e.Wanted, e.Given)
}

func (DictionaryError) Unwrap() []error { return []error{ErrDictionary, ErrHeader} }
