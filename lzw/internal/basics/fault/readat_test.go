package fault

import (
	"bytes"
	"errors"
	"testing"
	"testing/iotest"
)

type failingFile struct{}

func (failingFile) ReadAt([]byte, int64) (int, error) { return 0, iotest.ErrTimeout }

func TestSize(t *testing.T) {
	for size := range 70 {
		if got, err := ProbeSize(bytes.NewReader(make([]byte, size))); got != int64(size) || err != nil {
			t.Errorf("%d for %d, and error %v", got, size, err)
		}
	}
	if _, err := ProbeSize(failingFile{}); !errors.Is(err, iotest.ErrTimeout) {
		t.Errorf("error %v", err)
	}
}
