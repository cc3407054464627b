package corpus

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

const (
	zipSuffix = ".zip"
	// zipOverhead bounds how much larger than its one file an archive may be.
	zipOverhead = 1 << 20
	// silenceLimit is how long a server may send nothing. There is no limit on
	// a whole download, so a slow line still finishes.
	silenceLimit = 30 * time.Second
)

// Fetch downloads f into dir, which it creates if need be. The file gets its
// name only once it is whole and verified; a failure leaves no file behind and
// an older copy as it was. Fetch gives up on a server that is silent for 30
// seconds.
//
// If progress is not nil, it is told the bytes received so far and the bytes
// expected, or -1 if the server does not say.
func (f File) Fetch(ctx context.Context, dir string, progress func(done, total int64)) error {
	return f.fetch(ctx, dir, progress, silenceLimit)
}

func (f File) fetch(ctx context.Context, dir string, progress func(done, total int64), silence time.Duration) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(silence, func() { cancel(fmt.Errorf("the server sent nothing for %v", silence)) })
	defer watchdog.Stop()

	err := f.download(ctx, dir, func(done, total int64) {
		watchdog.Reset(silence)
		if progress != nil {
			progress(done, total)
		}
	})
	if err == nil {
		return nil
	}
	if urlErr, ok := errors.AsType[*url.Error](err); ok {
		err = urlErr.Err // the message below names the URL already
	}
	return fmt.Errorf("%s: %w", f.URL, cmp.Or(context.Cause(ctx), err))
}

func (f File) download(ctx context.Context, dir string, progress func(done, total int64)) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, f.URL, nil)
	if err != nil {
		return err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close() //nolint:errcheck // only read
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("the server answered %s", response.Status)
	}
	var body io.Reader = &countingReader{src: response.Body, total: response.ContentLength, progress: progress}
	if strings.HasSuffix(f.URL, zipSuffix) {
		if body, err = f.unzip(body); err != nil {
			return err
		}
	}
	return f.save(dir, body)
}

// unzip returns the content of f within an archive.
func (f File) unzip(src io.Reader) (io.Reader, error) {
	data, err := io.ReadAll(io.LimitReader(src, f.Size+zipOverhead))
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	for _, member := range archive.File {
		if member.FileInfo().Name() == f.Name && !member.FileInfo().IsDir() {
			return member.Open()
		}
	}
	return nil, fmt.Errorf("the archive holds no file %s", f.Name)
}

// save writes src to a temporary file, and renames that if it is f.
func (f File) save(dir string, src io.Reader) error {
	temp, err := os.CreateTemp(dir, f.Name+".*.tmp")
	if err != nil {
		return err
	}
	_ = temp.Chmod(0o644) // FAT and some network file systems have no modes
	// cmp.Or keeps the first error, and the file is closed either way.
	err = cmp.Or(f.copyVerified(temp, src), syncIfSupported(temp), temp.Close())
	if err == nil {
		err = os.Rename(temp.Name(), filepath.Join(dir, f.Name))
	}
	if err != nil {
		_ = os.Remove(temp.Name())
	}
	return err
}

func syncIfSupported(file *os.File) error {
	err := file.Sync()
	if errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}

// countingReader reports how much has been read.
type countingReader struct {
	src         io.Reader
	done, total int64
	progress    func(done, total int64)
}

func (r *countingReader) Read(p []byte) (int, error) {
	n, err := r.src.Read(p)
	if n > 0 {
		r.done += int64(n)
		r.progress(r.done, r.total)
	}
	return n, err
}
