package members

import (
	"errors"
	"io"

	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/lzw"
)

// Open opens a plzw file by its index, or by a scan if that is damaged.
// It opens a patch without its base too, so that the catalog can be read.
func Open(file io.ReaderAt, size int64, config lzw.ReaderConfig) (Archive, error) {
	original, err := config.NewReaderAt(file, size)
	if MayBeDamage(err) {
		var scanErr error
		original, scanErr = config.ScanReaderAt(file, size)
		if !errors.Is(scanErr, lzw.ErrHeader) {
			err = scanErr
		}
	}
	if errors.Is(err, lzw.ErrBase) && config.Base == nil {
		config.Base = missingBase{err}
		return Open(file, size, config)
	} else if err != nil {
		return Archive{}, err
	}
	return Archive{Original: bounded{original}, Notes: original.Notes(catalog.Kind)}, nil
}

// IsDamage reports whether a read failed for a cause that spares other parts of the original.
func IsDamage(err error) bool {
	return errors.Is(err, lzw.ErrCorrupt) || errors.Is(err, lzw.ErrChecksum)
}

// MayBeDamage reports whether an error of reading a whole file may come from damage, at its ends too.
func MayBeDamage(err error) bool {
	return IsDamage(err) || errors.Is(err, io.ErrUnexpectedEOF) ||
		errors.Is(err, lzw.ErrHeader) && !errors.Is(err, lzw.ErrDictionary)
}

// missingBase puts off the error for a patch without a base until something is copied from that.
type missingBase struct{ error }

func (b missingBase) ReadAt([]byte, int64) (int, error) { return 0, b }

// bounded is an [Archive.Original].
type bounded struct{ *lzw.ReaderAt }

func (b bounded) ReadAt(p []byte, offset int64) (int, error) {
	n, err := b.ReaderAt.ReadAt(p, offset)
	// Damage at the end of what a scan has found means that the rest is gone.
	if offset > b.Size() || offset+int64(n) == b.Size() && IsDamage(err) {
		err = io.ErrUnexpectedEOF
	} else if missing, ok := errors.AsType[missingBase](err); ok {
		err = missing.error // What wraps it would name the base again.
	}
	return n, err
}
