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
	"github.com/plzw/plzw/bench/internal/measure"
)

const smallFileCount, smallFileSize = 1000, 4 << 10

// timeSmallFiles times plzw and gzip, in turns, on a folder of files cut from
// evenly spaced places in data. It leaves its folders in root, since some file
// systems are slow to reuse freed inodes.
func timeSmallFiles(ctx context.Context, data []byte, runs int, root string) (measure.Figures, error) {
	files, stride := make([][]byte, smallFileCount), (len(data)-smallFileSize)/smallFileCount
	for i := range files {
		files[i] = data[i*stride:][:smallFileSize]
	}
	var plzw, gzip measure.Result
	for range runs {
		if err := folderRoundTrip(ctx, root, codec.Plzw("", "").Path(), files, &plzw); err != nil {
			return measure.Figures{}, err
		}
		if err := folderRoundTrip(ctx, root, "gzip", files, &gzip); err != nil {
			return measure.Figures{}, err
		}
	}
	return measure.Figures{Size: smallFileCount * smallFileSize,
		Results: map[string]measure.Result{"plzw": plzw, "gzip": gzip}}, nil
}

// folderRoundTrip compresses a new folder of files, moves the originals away,
// decompresses and compares. It adds the two times to result.
func folderRoundTrip(ctx context.Context, root, program string, files [][]byte, result *measure.Result) error {
	dir, err := os.MkdirTemp(root, "")
	if err != nil {
		return err
	}
	away, err := os.MkdirTemp(root, "")
	if err != nil {
		return err
	}
	for i, content := range files {
		if err := os.WriteFile(filepath.Join(dir, strconv.Itoa(i)), content, 0o600); err != nil {
			return err
		}
	}
	compress, err := codec.Time(exec.CommandContext(ctx, program, "-rk", dir))
	if err != nil {
		return err
	}
	for i := range files {
		if err := os.Rename(filepath.Join(dir, strconv.Itoa(i)), filepath.Join(away, strconv.Itoa(i))); err != nil {
			return err
		}
	}
	decompress, err := codec.Time(exec.CommandContext(ctx, program, "-drk", dir))
	if err != nil {
		return err
	}
	for i, content := range files {
		if got, err := os.ReadFile(filepath.Join(dir, strconv.Itoa(i))); err != nil || !bytes.Equal(got, content) {
			return fmt.Errorf("%s did not restore small file %d", program, i)
		}
	}
	result.Compress, result.Decompress = append(result.Compress, compress), append(result.Decompress, decompress)
	return nil
}
