package lzw_test

import (
	"bytes"
	"context"
	"io"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// Programs compare the configs, and use them as keys.
var _ = map[lzw.WriterConfig]map[lzw.ReaderConfig]map[lzw.Dictionary]lzw.ReaderAt{}

// fuse is a context that is cancelled once it has been asked so many times. It puts
// the cancellation at every point of the work, with no clock.
type fuse struct {
	context.Context
	left atomic.Int64
}

func newFuse(asks int64) *fuse {
	f := &fuse{Context: context.Background()}
	f.left.Store(asks)
	return f
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// cancelEverywhere runs the work with ever later cancellations, until one comes too late.
// The work must ask at least once for each of its pieces.
func cancelEverywhere(t *testing.T, pieces int64, work func(ctx context.Context) error) {
	// The bubble fails if a goroutine is left waiting.
	synctest.Test(t, func(t *testing.T) {
		asks := int64(0)
		for ; ; asks += 1 + asks/8 {
			err := work(newFuse(asks))
			if err == nil {
				break
			} else if err != context.Canceled { //nolint:errorlint // It must not pass for damage.
				t.Fatalf("after %d asks: error %v", asks, err)
			}
		}
		if asks < pieces {
			t.Errorf("%d asks for %d pieces", asks, pieces)
		}
	})
}

func TestAContextStopsWriters(t *testing.T) {
	t.Parallel()
	data := refrain(1, 2*mib)
	for name, config := range map[string]lzw.WriterConfig{
		"one block": {},
		"threads":   {Threads: 2, BlockSize: mib},
		"patch":     {Base: bytes.NewReader(data)},
	} {
		t.Run(name, func(t *testing.T) {
			cancelEverywhere(t, 8, func(ctx context.Context) error {
				config.Context = ctx
				var packed bytes.Buffer
				z := must(config.NewWriterLevel(&packed, 2))
				_, _ = z.Write(data) // Its error sticks.
				err := z.Close()
				got, readErr := lzw.ReaderConfig{Base: config.Base}.Decompress(nil, packed.Bytes())
				if (err == nil) != (readErr == nil && bytes.Equal(got, data)) {
					t.Errorf("Close gave %v, and its output %v", err, readErr)
				}
				return err
			})
		})
	}
}

func TestAContextStopsReaders(t *testing.T) {
	t.Parallel()
	data := refrain(1, 2*mib)
	plain := pack(t, lzw.WriterConfig{BlockSize: mib}, data).packed
	far := pack(t, lzw.WriterConfig{BlockSize: 512 * kib, Window: lzw.MaxWindow / 2}, data).packed
	type reader = func(lzw.ReaderConfig, []byte) ([]byte, error)
	at := func(open func(lzw.ReaderConfig, io.ReaderAt, int64) (*lzw.ReaderAt, error)) reader {
		return func(c lzw.ReaderConfig, packed []byte) ([]byte, error) {
			z, err := open(c, bytes.NewReader(packed), int64(len(packed)))
			if err != nil {
				return nil, err
			}
			got := make([]byte, len(data))
			n, err := z.ReadAt(got, 0)
			return got[:n], err
		}
	}
	for name, read := range map[string]reader{
		"Decompress": func(c lzw.ReaderConfig, packed []byte) ([]byte, error) { return c.Decompress(nil, packed) },
		"threads": func(c lzw.ReaderConfig, packed []byte) ([]byte, error) {
			c.Threads = 2
			return c.Decompress(nil, packed)
		},
		"Reader": func(c lzw.ReaderConfig, packed []byte) ([]byte, error) {
			c.MaxMemory = 100 * mib
			var got bytes.Buffer
			_, err := must(c.NewReader(bytes.NewReader(packed))).WriteTo(&got)
			return got.Bytes(), err
		},
		"ReaderAt":     at(lzw.ReaderConfig.NewReaderAt),
		"ScanReaderAt": at(lzw.ReaderConfig.ScanReaderAt),
		"Recover": func(c lzw.ReaderConfig, packed []byte) ([]byte, error) {
			var got bytes.Buffer
			report, err := c.RecoverReport(&got, bytes.NewReader(packed))
			if findings(report) > 0 {
				t.Errorf("a cancellation passed for damage: %+v", report)
			}
			return got.Bytes(), err
		},
	} {
		t.Run(name, func(t *testing.T) {
			for _, packed := range [][]byte{plain, far} {
				cancelEverywhere(t, 8, func(ctx context.Context) error {
					got, err := read(lzw.ReaderConfig{Context: ctx}, packed)
					if !bytes.HasPrefix(data, got) || err == nil && len(got) < len(data) {
						t.Errorf("%d wrong bytes, and error %v", len(got), err)
					}
					return err
				})
			}
		})
	}
}

func TestAContextStopsTraining(t *testing.T) {
	t.Parallel()
	var samples [][]byte
	for seed := range uint64(20) {
		samples = append(samples, sample.Records(seed, 300))
	}
	want := must(lzw.Train(samples, kib))
	cancelEverywhere(t, int64(len(samples)), func(ctx context.Context) error {
		got, err := lzw.TrainContext(ctx, samples, kib)
		if err == nil && !bytes.Equal(got, want) {
			t.Error("a dictionary of half the work")
		}
		return err
	})
}

// stalledFile makes reads wait while it has a gate, until that is closed.
type stalledFile struct {
	*bytes.Reader
	gate chan struct{}
}

func (f *stalledFile) ReadAt(p []byte, position int64) (int, error) {
	if f.gate != nil {
		<-f.gate
	}
	return f.Reader.ReadAt(p, position)
}

func TestACancelledReadWaitsForNoOtherAndHarmsNone(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 40)
	synctest.Test(t, func(t *testing.T) {
		store := &stalledFile{Reader: bytes.NewReader(f.packed)}
		z := must(lzw.NewReaderAt(store, store.Size()))
		store.gate = make(chan struct{})
		got := make([]byte, len(f.original))
		go func() { must(z.ReadAt(got, 0)) }()
		synctest.Wait()

		ctx, cancel := context.WithTimeout(t.Context(), 1)
		defer cancel()
		_, err := z.WithContext(ctx).ReadAt(make([]byte, 1), 0)
		wantError(t, "the second read", err, context.DeadlineExceeded)
		close(store.gate)
		synctest.Wait()
		wantBytes(t, "the first read", got, nil, f.original)
	})
}
