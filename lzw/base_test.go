package lzw_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

func describedPatch(t *testing.T, name string, base, data []byte) (file, lzw.BaseInfo) {
	info := lzw.BaseInfo{Name: name, Size: int64(len(base)), SHA256: sha256.Sum256(base)}
	return pack(t, lzw.WriterConfig{Base: bytes.NewReader(base), BaseInfo: &info, BlockSize: 8 * kib}, data), info
}

func TestAPatchNamesItsBase(t *testing.T) {
	t.Parallel()
	base := sample.Text(1, 50*kib)
	patch, info := describedPatch(t, "week\x1b1", base, edited(rand.New(rand.NewPCG(1, 2)), base))
	plain := textFile(t, 1, 1)
	undescribed := pack(t, lzw.WriterConfig{Base: bytes.NewReader(base)}, base)
	for _, f := range []file{patch, inLayer(t, patch), joined(plain, patch, undescribed)} {
		checkSoundWith(t, lzw.ReaderConfig{Base: bytes.NewReader(base)}, f)
		var described int
		for _, block := range f.blocks(t) {
			if block.Base != nil && *block.Base == info {
				described += block.Size
			}
		}
		if described != len(patch.original) {
			t.Errorf("blocks of %d bytes name the base, want %d", described, len(patch.original))
		}
	}
	want := fmt.Sprintf(`"week\x1b1", of %d bytes, with SHA-256 %x`, info.Size, info.SHA256)
	for _, wrong := range []io.ReaderAt{nil, bytes.NewReader(sample.Text(2, 50*kib))} {
		readers := goldenReaders(lzw.ReaderConfig{Base: wrong})
		for _, how := range []string{"Decompress", "Reader", "ReaderAt", "Recover"} {
			_, err := readers[how](patch.packed)
			wantError(t, how, err, lzw.ErrBase)
			wantMessage(t, err, want)
		}
	}
}

func TestABaseInfoThatNoNoteHoldsIsRefused(t *testing.T) {
	t.Parallel()
	base := strings.NewReader("base")
	for words, config := range map[string]lzw.WriterConfig{
		"needs a Base": {BaseInfo: &lzw.BaseInfo{}},
		"not negative": {Base: base, BaseInfo: &lzw.BaseInfo{Size: -1}},
		"255 bytes":    {Base: base, BaseInfo: &lzw.BaseInfo{Name: strings.Repeat("n", 256)}},
	} {
		_, err := config.NewWriterLevel(io.Discard, lzw.DefaultCompression)
		wantMessage(t, err, words)
	}
}

func TestAFileCutAfterTheNoteOnABaseIsNotWhole(t *testing.T) {
	t.Parallel()
	base := sample.Text(1, 5*kib)
	patch, _ := describedPatch(t, "old", base, base)
	first := textFile(t, 1, 1).packed
	cut := slices.Concat(first, patch.packed[:bytes.LastIndex(patch.packed, []byte(lzw.Magic))])
	readers := goldenReaders(lzw.ReaderConfig{Base: bytes.NewReader(base)})
	for _, how := range []string{"Decompress", "Reader", "ReaderAt"} {
		_, err := readers[how](cut)
		wantError(t, how, err, io.ErrUnexpectedEOF)
	}
	if _, losses, err := recovered(cut); err != nil || len(losses) != 1 {
		t.Errorf("Recover: losses %v, and error %v", losses, err)
	}
}

func TestACompressedBaseServesInBothForms(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(3, 4))
	base := pack(t, wideWindow, versions(1, 30*kib, 100*kib))
	opened := must(openAt(base.packed))
	ofOriginal := pack(t, lzw.WriterConfig{Base: opened}, edited(rng, base.original))
	ofPacked := pack(t, lzw.WriterConfig{Base: bytes.NewReader(base.packed)}, edited(rng, base.packed))
	for _, patch := range []file{ofOriginal, ofPacked} {
		if len(patch.packed) > len(base.packed)/2 {
			t.Errorf("a patch of %d bytes, where its base has %d", len(patch.packed), len(base.packed))
		}
	}
	checkSoundWith(t, lzw.ReaderConfig{Base: opened}, joined(ofOriginal, ofPacked, ofOriginal))
	checkSoundWith(t, lzw.ReaderConfig{Base: bytes.NewReader(base.original)}, ofOriginal)

	damaged := must(openAt(overwritten(base.packed, 100, 200)))
	_, err := lzw.ReaderConfig{Base: damaged}.Decompress(nil, ofOriginal.packed)
	wantError(t, "a damaged base", err, lzw.ErrBase)
	if isDamage(err) {
		t.Errorf("the base's damage passes for the patch's: %v", err)
	}
}

func TestLongRepeatsInNoiseAreFoundAndTheRestPassesPlain(t *testing.T) {
	t.Parallel()
	noise := sample.Random(1, 3*mib)
	f := pack(t, lzw.WriterConfig{Window: 8 * mib, BlockSize: mib}, slices.Concat(noise, []byte("shift"), noise))
	checkSound(t, f)
	if excess := len(f.packed) - len(noise); excess > 2*kib {
		t.Errorf("%d bytes more than one copy of the noise", excess)
	}
}
