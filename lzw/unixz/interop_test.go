package unixz

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestRealFiles(t *testing.T) {
	dir := sample.Dir(t, "PLZW_UNIXZ")
	list, err := os.ReadFile(filepath.Join(dir, "DECODED.sha256"))
	if err != nil || len(list) == 0 {
		t.Fatalf("no list of checksums: %v", err)
	}
	for line := range strings.Lines(string(list)) {
		want, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		stream, err := os.ReadFile(filepath.Join(dir, name+".Z"))
		if err != nil {
			t.Fatal(err)
		}
		data, err := decode(stream)
		if got := fmt.Sprintf("%x", sha256.Sum256(data)); err != nil || got != want {
			t.Errorf("%s: SHA-256 %s, error %v; want %s", name, got, err, want)
		}
	}
}

// run filters input through a program, or skips the test if it is missing.
func run(t *testing.T, input []byte, command string) []byte {
	t.Helper()
	args := strings.Fields(command)
	if _, err := exec.LookPath(args[0]); err != nil {
		t.Skip(err)
	}
	var stderr bytes.Buffer
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &stderr
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v: %s", command, err, &stderr)
	}
	return output
}

// ncompressVersion returns what ncompress says of itself, or skips the test if
// compress is another program.
func ncompressVersion(t *testing.T) string {
	t.Helper()
	text, _ := exec.Command("compress", "-V").CombinedOutput()
	_, version, found := strings.Cut(string(text), "(N)compress ")
	if !found {
		t.Skip("ncompress is not installed")
	}
	return version
}

// checkOthersRead has each of the three decoders read our stream of a file.
func checkOthersRead(t *testing.T, file sample.File, stream []byte, bits int) {
	t.Helper()
	commands := []string{"gzip -dc", "bsdcat"}
	if bits > MinBits || strings.HasPrefix(ncompressVersion(t), "4.") {
		commands = append(commands, "compress -dc")
	}
	for _, command := range commands {
		if !bytes.Equal(run(t, stream, command), file.Data) {
			t.Errorf("%s misreads %s at %d bits", command, file.Name, bits)
		}
	}
}

// checkInterop exchanges files with the other programs, and compares sizes.
func checkInterop(t *testing.T, files []sample.File, bits int) {
	t.Helper()
	var ourSize, theirSize int
	for _, file := range files {
		ours := encode(t, file.Data, bits)
		checkOthersRead(t, file, ours, bits)
		if bits == MinBits {
			continue // gzip cannot read what compress -b9 writes either
		}
		theirs := run(t, file.Data, fmt.Sprintf("compress -cf -b%d", bits))
		if got, err := decode(theirs); err != nil || !bytes.Equal(got, file.Data) {
			t.Errorf("misread %s from compress -b%d: error %v", file.Name, bits, err)
		}
		ourSize += len(ours)
		theirSize += len(theirs)
	}
	if ourSize > theirSize+theirSize/100 {
		t.Errorf("%d bits: %d bytes, over 1 %% more than the %d of compress", bits, ourSize, theirSize)
	}
}

func TestInteropGenerated(t *testing.T) {
	t.Parallel()
	ncompressVersion(t)
	files := []sample.File{
		{Name: "empty"},
		{Name: "one byte", Data: []byte("a")},
		{Name: "mixed", Data: mixed(600_000)},
		{Name: "zeros, then noise", Data: append(make([]byte, 32_000), sample.Random(1, 40_000)...)},
	}
	for _, bits := range []int{MinBits, 10, 12, MaxBits} {
		checkInterop(t, files, bits)
	}
}

// Unless PLZW_LONG is set, only Canterbury is tried, at 16 bits.
func TestInteropCorpora(t *testing.T) {
	ncompressVersion(t)
	names, fewest := []string{"canterbury"}, MaxBits
	if os.Getenv("PLZW_LONG") != "" {
		names, fewest = append(names, "artificial", "calgary", "large", "silesia"), MinBits
	}
	for _, name := range names {
		files := sample.Corpus(t, name)
		for bits := fewest; bits <= MaxBits; bits++ {
			checkInterop(t, files, bits)
		}
	}
}

// The reference is the oracle for streams without block mode, which ncompress
// cannot write, and for CLEARs in odd places. Here it is checked in turn.
// libarchive is left out: it misses the padding in both cases.
func TestOthersReadReference(t *testing.T) {
	ncompressVersion(t)
	data := mixed(200_000)
	for _, bits := range []int{10, 13, 16} {
		for _, blockMode := range []bool{false, true} {
			stream := referenceEncode(data, header{bits, blockMode}, clearAt(3, 255, 256, 257, 5000))
			for _, command := range []string{"gzip -dc", "compress -dc"} {
				if !bytes.Equal(run(t, stream, command), data) {
					t.Errorf("%s misreads %d bits, block mode %t", command, bits, blockMode)
				}
			}
		}
	}
}

func TestTapePaddingReadsAsInGzip(t *testing.T) {
	for _, size := range []int{0, 100, 5000, 300_000} {
		stream := encode(t, sample.Text(1, size), MaxBits)
		stream = append(stream, make([]byte, 10240-len(stream)%10240)...)
		if got, err := decode(stream); err != nil || !bytes.Equal(got, run(t, stream, "gzip -dc")) {
			t.Errorf("%d bytes: differs from gzip: error %v", size, err)
		}
	}
}
