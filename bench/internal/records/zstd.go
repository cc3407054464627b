package records

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/measure"
)

// trainZstd has the zstd program train a dictionary. It returns klauspost's library with that
// dictionary, and the program's own sizes.
func (s Set) trainZstd(ctx context.Context) (libraries []trained, programs []Row, _ error) {
	if _, err := exec.LookPath("zstd"); err != nil {
		return nil, nil, nil //nolint:nilerr // The peers are left out.
	}
	dir, err := os.MkdirTemp("", "plzw-bench-*")
	if err != nil {
		return nil, nil, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // temporary
	if err := cmp.Or(writeFolder(dir, "train", s.Train), writeFolder(dir, "test", s.Test)); err != nil {
		return nil, nil, err
	}
	command := func(args ...string) *exec.Cmd {
		cmd := exec.CommandContext(ctx, "zstd", append(args, "-q")...)
		cmd.Dir = dir
		return cmd
	}
	took, trainErr := codec.Time(command("--train", "--filelist", "train.list", "-o", "dictionary"))
	file, readErr := os.ReadFile(filepath.Join(dir, "dictionary"))
	if err := cmp.Or(trainErr, readErr); err != nil {
		return nil, nil, err
	}
	row := Row{DictionarySize: len(file), TrainSeconds: took.Seconds()}
	for _, level := range []int{1, 3} {
		row.Codec = fmt.Sprint("zstd-kp-", level)
		libraries = append(libraries, trained{row, codec.KlauspostZstd(level, file)})
	}
	for _, level := range []string{"-9", "-19"} {
		var frames bytes.Buffer
		cmd := command(level, "-D", "dictionary", "-c", "--filelist", "test.list")
		cmd.Stdout = &frames
		if _, err := codec.Time(cmd); err != nil {
			return nil, nil, err
		}
		got, err := libraries[0].Library.Decompress(nil, frames.Bytes())
		if err != nil || !bytes.Equal(got, slices.Concat(s.Test...)) {
			return nil, nil, fmt.Errorf("zstd %s: %w", level, cmp.Or(err, measure.ErrDiffers))
		}
		row.Codec, row.OutputBytes = "zstd"+level, float64(frames.Len())/float64(len(s.Test))
		programs = append(programs, row)
	}
	return libraries, programs, nil
}

// writeFolder writes a file for each record, and a list of them in order.
func writeFolder(dir, name string, records [][]byte) error {
	var list []byte
	err := os.Mkdir(filepath.Join(dir, name), 0o700)
	for i, record := range records {
		path := filepath.Join(name, fmt.Sprint(i))
		err = cmp.Or(err, os.WriteFile(filepath.Join(dir, path), record, 0o600))
		list = append(list, path+"\n"...)
	}
	return cmp.Or(err, os.WriteFile(filepath.Join(dir, name+".list"), list, 0o600))
}
