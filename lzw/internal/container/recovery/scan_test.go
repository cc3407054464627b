package recovery_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/plzw/plzw/lzw"
)

// The file is two joined streams, with the start overwritten and the end cut.
func TestScanAgreesWithRecoverOnAFileThatLostBothEnds(t *testing.T) {
	folder := os.Getenv("PLZW_FAULTS")
	if folder == "" {
		t.Skip("PLZW_FAULTS is not set")
	}
	file, err := os.ReadFile(filepath.Join(folder, "scan-panic.plzw"))
	if err != nil {
		t.Fatal(err)
	}
	losses, err := lzw.Recover(io.Discard, bytes.NewReader(file))
	if err != nil || len(losses) == 0 {
		t.Fatalf("Recover: %v, %v", losses, err)
	}
	r, err := lzw.ReaderConfig{}.ScanReaderAt(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := r.ReadAt(make([]byte, 1), losses[0].Offset); !errors.Is(err, lzw.ErrCorrupt) {
		t.Errorf("a read of the loss %+v: %v", losses[0], err)
	}
}
