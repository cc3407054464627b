// Package sample supplies tests with data: generated from a seed, or read from
// the public corpora when the environment says where they are.
package sample

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
)

// Random returns size incompressible bytes.
func Random(seed uint64, size int) []byte {
	rng := rand.New(rand.NewPCG(seed, 1))
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(rng.Uint32())
	}
	return data
}

// Text returns size bytes of made-up words that compress about as prose does.
func Text(seed uint64, size int) []byte {
	const letters = "eeeetttaaooiinnsshrdlcumwfgypbvk"
	rng := rand.New(rand.NewPCG(seed, 2))
	words := make([][]byte, 2000)
	for i := range words {
		for range 2 + rng.IntN(7) {
			words[i] = append(words[i], letters[rng.IntN(len(letters))])
		}
	}
	rank := rand.NewZipf(rng, 1.2, 2, uint64(len(words)-1))
	var text []byte
	for len(text) < size {
		text = append(text, words[rank.Uint64()]...)
		text = append(text, "          ,\n"[rng.IntN(12)])
	}
	return text[:size]
}

// Repeat returns size bytes of pattern, over and over.
func Repeat(pattern []byte, size int) []byte {
	return bytes.Repeat(pattern, size/len(pattern)+1)[:size]
}

// Fibonacci returns the first size bytes of the Fibonacci word.
func Fibonacci(size int) []byte {
	word, previous := []byte("ab"), 1
	for len(word) < size {
		word, previous = append(word, word[:previous]...), len(word)
	}
	return word[:size]
}

// File is a file of real data.
type File struct {
	Name string
	Data []byte
}

// Dir returns the folder that an environment variable names, or skips the test.
func Dir(tb testing.TB, variable string) string {
	tb.Helper()
	dir := os.Getenv(variable)
	if dir == "" {
		tb.Skipf("%s is not set", variable)
	}
	return dir
}

// Corpus reads the files of one corpus from under $PLZW_CORPUS, or skips the test.
func Corpus(tb testing.TB, name string) []File {
	tb.Helper()
	dir := filepath.Join(Dir(tb, "PLZW_CORPUS"), name)
	entries, err := os.ReadDir(dir)
	if err != nil {
		tb.Fatal(err)
	}
	files := make([]File, len(entries))
	for i, entry := range entries {
		files[i].Name = entry.Name()
		if files[i].Data, err = os.ReadFile(filepath.Join(dir, entry.Name())); err != nil {
			tb.Fatal(err)
		}
	}
	return files
}

// GuardedCopy returns a copy of data, and then spare bytes of capacity, before a guard page.
func GuardedCopy(tb testing.TB, data []byte, spare int) []byte {
	tb.Helper()
	return append(Guarded[byte](tb, len(data)+spare)[:0], data...)
}
