package filter

import (
	"bytes"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestChoose(t *testing.T) {
	const size = 100_000
	unlinked := sample.Repeat([]byte("\x48\x89\xC7\xE8\x00\x00\x00\x00\x00\x00\x00\x94"), size)
	for name, c := range map[string]struct {
		data     []byte
		position int
		want     Filter
	}{
		"x86":               {sample.X86(1, size), 0, X86},
		"ARM64":             {sample.ARM64(1, size), 0, ARM64},
		"ARM64, later":      {sample.ARM64(1, size), 7, ARM64 + 3},
		"ARM64, cut":        {sample.ARM64(1, size)[3:], 0, ARM64 + 1},
		"text":              {sample.Text(1, size), 0, None},
		"noise":             {sample.Random(1, size), 0, None},
		"opcodes at random": {sample.Letters(1, "\xE8\x00\xFF\x94\x97", size), 0, None},
		"unlinked calls":    {unlinked, 0, None},
		"code, copied":      {sample.Repeat(sample.X86(1, 400), size), 0, None},
	} {
		if got := Choose(c.data, c.position); got != c.want {
			t.Errorf("%s: filter %d, want %d", name, got, c.want)
		}
	}
}

func TestTargetsBecomeAbsolute(t *testing.T) {
	for _, c := range []struct {
		filter     Filter
		code, want string
	}{
		{X86, "\xE8\xFF\xFF\xFF\xFF", "\xE8\x00\x20\x00\x00"},
		{X86, "\x48\x8D\x3D\x10\x00\x00\x00", "\x48\x8D\x3D\x13\x20\x00\x00"},
		{X86, "\xE8\x00\x00\x00\x01", "\xE8\x00\x00\x00\x01"}, // too far
		{ARM64, "\xFF\xFF\xFF\x97", "\xFF\x07\x00\x94"},
		{ARM64, "\x01\x00\x00\xB0", "\x01\x00\x00\xF0"},
		{ARM64, "\x01\x00\x10\x90", "\x01\x00\x10\x90"}, // too far
	} {
		got := []byte(c.code)
		c.filter.Apply(got, 0x2000)
		if string(got) != c.want {
			t.Errorf("%x becomes %x, want %x", c.code, got, c.want)
		}
	}
}

func TestBothWaysListTheSameOpcodes(t *testing.T) {
	for seed, alphabet := range []string{"\xE8", "\xE8\x8B\x8D\x05\x3D\x00", "\x89\x0Dabcdefgh", "abc"} {
		for lines := 1; lines <= stretchSize/lineSize; lines++ {
			code := sample.GuardedCopy(t, sample.Letters(uint64(seed), alphabet, lines*lineSize+1), 0)
			var got, want opcodePlaces
			if !slices.Equal(got[:got.list(code, lines)], want[:want.listGo(code, lines)]) {
				t.Errorf("the lists differ on %x", code)
			}
		}
	}
}

func FuzzUndo(f *testing.F) {
	for seed := range uint64(50) {
		f.Add(sample.Letters(seed, "\xE8\xE8\x8B\x05\x00\xFF\x01\x94\x97\x90\xF0", 200+int(seed)), uint32(seed*335_543))
	}
	f.Fuzz(func(t *testing.T, data []byte, position uint32) {
		for filter := range ARM64 + 4 {
			got := slices.Clone(data)
			filter.Apply(got, int(position%(1<<24)))
			filter.Undo(got, int(position%(1<<24)))
			if !bytes.Equal(got, data) {
				t.Fatalf("filter %d does not restore %x", filter, data)
			}
		}
	})
}
