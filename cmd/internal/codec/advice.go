package codec

import (
	"errors"
	"fmt"
	"strings"

	"github.com/plzw/plzw/lzw"
)

// WantsFlag reports whether decoding has failed for what the flags give or limit. That is no fault of the data.
func WantsFlag(err error) bool {
	return errors.Is(err, lzw.ErrBase) || errors.Is(err, lzw.ErrDictionary) ||
		errors.Is(err, lzw.ErrMaxOutput) || errors.Is(err, lzw.ErrMaxMemory)
}

// SuggestFlag names the flag that gives what decoding lacked, if any.
func SuggestFlag(err error) error {
	if errors.Is(err, lzw.ErrBase) {
		return fmt.Errorf("%w; name that with --patch-from", err)
	}
	if errors.Is(err, lzw.ErrDictionary) && strings.HasSuffix(err.Error(), "none was given") {
		return fmt.Errorf("%w; name its file with -D", err)
	}
	if errors.Is(err, lzw.ErrMaxMemory) {
		return fmt.Errorf("%w; the limit comes from --max-memory or ulimit -v", err)
	}
	return err
}
