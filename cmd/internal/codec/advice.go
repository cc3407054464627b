package codec

import (
	"errors"
	"fmt"
	"strings"

	"github.com/plzw/plzw/lzw"
)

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
