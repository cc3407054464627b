package main

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// startFilter starts plzw between two pipes. If it holds data back, a read of its
// output fails when the test's patience ends.
func startFilter(t *testing.T, args string) (stdin io.WriteCloser, stdout io.Reader) {
	t.Helper()
	cmd := plzw(t, "", strings.Fields(args)...)
	stdin, err := cmd.StdinPipe()
	check(t, err)
	stdout, err = cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())
	t.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	return stdin, stdout
}

func wantNext(t *testing.T, r io.Reader, want []byte) {
	t.Helper()
	got := make([]byte, len(want))
	if n, err := io.ReadFull(r, got); err != nil || !bytes.Equal(got, want) {
		t.Fatalf("got %d of %d bytes, or the wrong ones: %v", n, len(want), err)
	}
}

func TestQuietInputHoldsNoFinishedBlockBack(t *testing.T) {
	const finished = 5 << 12
	text := sample.Text(1, finished+100)
	for _, flags := range []string{"-T1", "-T8", "-T8 --flush-timeout 1h"} {
		stdin, stdout := startFilter(t, "--block-size 4K "+flags)
		go func() { _, _ = stdin.Write(text) }()
		original, err := lzw.NewReader(stdout)
		check(t, err)
		wantNext(t, original, text[:finished])
	}

	var unfinished bytes.Buffer
	writer, err := lzw.WriterConfig{BlockSize: 4 << 10, Threads: 1}.NewWriter(&unfinished)
	check(t, err)
	_, err = writer.Write(text)
	check(t, err)
	for _, flags := range []string{"-T1", "-T8", "-T8 --range 0:1M", "-T8 --max-output 1M"} {
		stdin, stdout := startFilter(t, "-d "+flags)
		go func() { _, _ = stdin.Write(unfinished.Bytes()) }()
		wantNext(t, stdout, text[:finished])
	}
}

func TestFlushTimeout(t *testing.T) {
	for _, flags := range []string{"-1 -T1", "-T4 --block-size 4K", "-9 --rsyncable --block-size 8K"} {
		stdin, stdout := startFilter(t, "--flush-timeout 5 "+flags)
		var original *lzw.Reader
		for i, size := range []int{1, 4095, 4096, 30_000, 50} {
			text := sample.Text(uint64(i), size)
			_, err := stdin.Write(text)
			check(t, err)
			if original == nil {
				original, err = lzw.NewReader(stdout)
				check(t, err)
			}
			wantNext(t, original, text)
		}
		check(t, stdin.Close())
		if rest, err := io.ReadAll(original); len(rest) > 0 || err != nil {
			t.Errorf("plzw %s: at the end came %q and %v", flags, rest, err)
		}
	}
}
