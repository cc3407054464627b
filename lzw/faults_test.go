package lzw_test

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// faultyWriter fails once, when its room runs out. It works again afterwards,
// so that an error which does not stick shows.
type faultyWriter struct {
	room   int
	err    error // nil for a bare short count
	failed bool
	taken  []byte
}

func (w *faultyWriter) Write(p []byte) (n int, err error) {
	n = len(p)
	if !w.failed && len(w.taken)+n > w.room {
		n, err, w.failed = w.room-len(w.taken), w.err, true
	}
	w.taken = append(w.taken, p[:n]...)
	return n, err
}

type readerFunc func(p []byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// failingAt reads data, and fails once after point bytes.
func failingAt(data []byte, point int) io.Reader {
	failure := errInjected
	once := readerFunc(func([]byte) (n int, err error) {
		err, failure = failure, io.EOF
		return 0, err
	})
	return io.MultiReader(bytes.NewReader(data[:point]), once, bytes.NewReader(data[point:]))
}

// awkwardReaders keep to the contract of io.Reader, but only just.
var awkwardReaders = map[string]func(io.Reader) io.Reader{
	"one byte":      iotest.OneByteReader,
	"half":          iotest.HalfReader,
	"data with EOF": iotest.DataErrReader,
	"idle": func(r io.Reader) io.Reader {
		idle := false
		return readerFunc(func(p []byte) (int, error) {
			idle = !idle
			if idle {
				return 0, nil
			}
			return r.Read(p)
		})
	},
}

// withThreads runs test without threads and with, and fails if a goroutine is
// left blocked at its end.
func withThreads(t *testing.T, test func(t *testing.T, threads int)) {
	t.Helper()
	for name, threads := range map[string]int{"no threads": 0, "threads": 2} {
		t.Run(name, func(t *testing.T) { synctest.Test(t, func(t *testing.T) { test(t, threads) }) })
	}
}

func TestAwkwardReaders(t *testing.T) {
	t.Parallel()
	one := textFile(t, 1, 5)
	f := joined(one, padding(10), pack(t, smallBlocks), one, padding(3))
	withThreads(t, func(t *testing.T, threads int) {
		for name, wrap := range awkwardReaders {
			got, err := readStream(lzw.ReaderConfig{Threads: threads}, wrap(bytes.NewReader(f.packed)))
			wantBytes(t, name+": Reader", got, err, f.original)

			var output bytes.Buffer
			losses, err := lzw.Recover(&output, wrap(bytes.NewReader(f.packed)))
			wantBytes(t, name+": Recover", output.Bytes(), err, f.original)
			blocks, err := listBlocks(wrap(bytes.NewReader(f.packed)))
			if len(losses) > 0 || len(blocks) != 10 || err != nil {
				t.Errorf("%s: losses %v; %d blocks and error %v", name, losses, len(blocks), err)
			}

			output.Reset()
			z := newWriter(t, lzw.WriterConfig{BlockSize: kib, Threads: threads}, &output)
			n, err := z.ReadFrom(wrap(bytes.NewReader(one.original)))
			wantBytes(t, name+": ReadFrom", one.original[:n], cmp.Or(err, z.Close()), one.original)
			wantBytes(t, name+": ReadFrom", output.Bytes(), nil, one.packed)
		}
		succeed(t, iotest.TestReader(newReader(t, lzw.ReaderConfig{Threads: threads}, bytes.NewReader(f.packed)),
			f.original))
	})
}

func TestBrokenReaders(t *testing.T) {
	t.Parallel()
	for name, count := range map[string]int{"stuck": 0, "negative count": -1, "excessive count": 1 << 30} {
		broken := readerFunc(func([]byte) (int, error) { return count, nil })
		_, readErr := lzw.NewReader(broken)
		_, writeErr := lzw.NewWriter(io.Discard).ReadFrom(broken)
		_, recoverErr := lzw.Recover(io.Discard, broken)
		for _, err := range []error{readErr, writeErr, recoverErr} {
			if err == nil || count == 0 && !errors.Is(err, io.ErrNoProgress) {
				t.Errorf("%s: error %v", name, err)
			}
		}
	}
}

func TestReaderWhoseInputFails(t *testing.T) {
	t.Parallel()
	f := joined(pack(t, smallBlocks, refrain(1, 6*kib)), padding(3), pack(t, smallBlocks, refrain(2, 100)))
	withThreads(t, func(t *testing.T, threads int) {
		for point := 0; point <= len(f.packed); point += stride(11) {
			for _, input := range []io.Reader{failingAt(f.packed, point),
				iotest.DataErrReader(failingAt(f.packed, point))} {
				z, err := lzw.ReaderConfig{Threads: threads}.NewReader(input)
				if err != nil {
					wantError(t, "NewReader", err, errInjected)
					continue
				}
				got, err := io.ReadAll(z)
				if !bytes.HasPrefix(f.original, got) {
					t.Fatalf("at byte %d: wrong bytes", point)
				}
				wantError(t, "Read", err, errInjected)
				checkReaderSticks(t, z, errInjected)
			}
			_, err := listBlocks(failingAt(f.packed, point))
			wantError(t, "Blocks", err, errInjected)
		}
	})
}

func TestReaderWhoseOutputFails(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 6)
	withThreads(t, func(t *testing.T, threads int) {
		for _, failure := range []error{errInjected, io.EOF, nil} {
			for room := 0; room < len(f.original); room += 256 {
				z, w := newReader(t, lzw.ReaderConfig{Threads: threads}, bytes.NewReader(f.packed)),
					&faultyWriter{room: room, err: failure}
				n, err := z.WriteTo(w)
				want := cmp.Or(failure, io.ErrShortWrite)
				wantError(t, "WriteTo", err, want)
				wantBytes(t, "WriteTo", w.taken, nil, f.original[:n])
				checkReaderSticks(t, z, want)
			}
		}
	})
}

func checkReaderSticks(t *testing.T, z *lzw.Reader, want error) {
	t.Helper()
	rest, err := io.ReadAll(z)
	wantError(t, "a later Read", err, want)
	n, err := z.WriteTo(io.Discard)
	wantError(t, "a later WriteTo", err, want)
	wantError(t, "Close", z.Close(), want)
	if len(rest) > 0 || n > 0 {
		t.Fatal("bytes were handed out after an error")
	}
}

func TestWriterWhoseOutputFails(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		blockSize, step int
		parts           [][]byte
	}{
		{kib, stride(23), [][]byte{refrain(1, 5*kib+10), refrain(2, 100)}},
		// A large payload is written apart from its header.
		{16 * kib, 4099 * stride(4), [][]byte{sample.Random(1, 90*kib)}},
	} {
		config := lzw.WriterConfig{BlockSize: c.blockSize}
		f := pack(t, config, c.parts...)
		withThreads(t, func(t *testing.T, threads int) {
			config.Threads = threads
			z := newWriter(t, config, nil)
			for _, failure := range []error{errInjected, nil} {
				for room := 0; room < len(f.packed); room += c.step {
					w, want := &faultyWriter{room: room, err: failure}, cmp.Or(failure, io.ErrShortWrite)
					z.Reset(w)
					wantError(t, "writing", writeParts(z, c.parts...), want)
					checkWriterSticks(t, z, want)
					wantBytes(t, "what was written", w.taken, nil, f.packed[:room])
				}
			}
		})
	}
}

func TestReadFromFails(t *testing.T) {
	t.Parallel()
	data := refrain(1, 6*kib)
	withThreads(t, func(t *testing.T, threads int) {
		z := newWriter(t, lzw.WriterConfig{BlockSize: kib, Threads: threads}, nil)
		for point := 0; point <= len(data); point += 128 {
			z.Reset(io.Discard)
			n, err := z.ReadFrom(failingAt(data, point))
			if n != int64(point) {
				t.Fatalf("ReadFrom took %d bytes of %d", n, point)
			}
			wantError(t, "ReadFrom", err, errInjected)
			checkWriterSticks(t, z, errInjected)
		}
		// An io.EOF from the output is no end of the input.
		z.Reset(&faultyWriter{err: io.EOF})
		_, err := z.ReadFrom(bytes.NewReader(data))
		wantError(t, "ReadFrom", err, io.EOF)
	})
}

func checkWriterSticks(t *testing.T, z *lzw.Writer, want error) {
	t.Helper()
	_, err := z.Write([]byte("more"))
	wantError(t, "a later Write", err, want)
	_, err = z.ReadFrom(bytes.NewReader([]byte("more")))
	wantError(t, "a later ReadFrom", err, want)
	wantError(t, "a later Flush", z.Flush(), want)
	wantError(t, "Close", z.Close(), want)
}
