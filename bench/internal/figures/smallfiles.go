package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
)

const smallFileCount, smallFileSize = 1000, 4 << 10

type smallFileTimes struct{ plzw, gzip measure.Result }

// timeSmallFiles times plzw and gzip, in turns, on a folder of pieces of a set.
func timeSmallFiles(ctx context.Context, plzw string, set input.Set, runs int) (times smallFileTimes, err error) {
	pieces, err := cutPieces(set)
	if err != nil {
		return times, err
	}
	// Folders are removed only at the end: some file systems are slow to reuse fresh inodes.
	root, err := os.MkdirTemp("", "plzw-figures-*")
	if err != nil {
		return times, err
	}
	defer os.RemoveAll(root) //nolint:errcheck // temporary
	for range runs {
		if err := folderRoundTrip(ctx, root, plzw, pieces, &times.plzw); err != nil {
			return times, err
		}
		if err := folderRoundTrip(ctx, root, "gzip", pieces, &times.gzip); err != nil {
			return times, err
		}
	}
	return times, nil
}

// cutPieces takes evenly spaced pieces from the set's files, laid end to end.
func cutPieces(set input.Set) ([][]byte, error) {
	all, err := endToEnd(set)
	if err != nil {
		return nil, err
	}
	if len(all) < smallFileSize {
		return nil, fmt.Errorf("%s: too small to time", set.Name)
	}
	pieces, stride := make([][]byte, smallFileCount), (len(all)-smallFileSize)/smallFileCount
	for i := range pieces {
		pieces[i] = all[i*stride:][:smallFileSize]
	}
	return pieces, nil
}

// folderRoundTrip compresses a new folder of pieces, moves the originals away,
// decompresses and compares. It adds the two times to result.
func folderRoundTrip(ctx context.Context, root, program string, pieces [][]byte, result *measure.Result) error {
	dir, err := os.MkdirTemp(root, "")
	if err != nil {
		return err
	}
	away, err := os.MkdirTemp(root, "")
	if err != nil {
		return err
	}
	for i, piece := range pieces {
		if err := os.WriteFile(filepath.Join(dir, strconv.Itoa(i)), piece, 0o600); err != nil {
			return err
		}
	}
	compress, err := codec.Time(exec.CommandContext(ctx, program, "-rk", dir))
	if err != nil {
		return err
	}
	for i := range pieces {
		if err := os.Rename(filepath.Join(dir, strconv.Itoa(i)), filepath.Join(away, strconv.Itoa(i))); err != nil {
			return err
		}
	}
	decompress, err := codec.Time(exec.CommandContext(ctx, program, "-drk", dir))
	if err != nil {
		return err
	}
	for i, piece := range pieces {
		if got, err := os.ReadFile(filepath.Join(dir, strconv.Itoa(i))); err != nil || !bytes.Equal(got, piece) {
			return fmt.Errorf("%s did not restore small file %d", program, i)
		}
	}
	result.Compress, result.Decompress = append(result.Compress, compress), append(result.Decompress, decompress)
	return nil
}
