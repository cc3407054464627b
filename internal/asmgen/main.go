// Command asmgen writes the project's amd64 assembly, with avo. It is a module
// of its own, so that users of plzw do not download avo. Run it from here:
//
//	go run .
//
// With -check it writes nothing, and fails if a file is out of date.
package main

import (
	"bytes"
	"errors"
	"flag"
	"log"
	"os"
	"path/filepath"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

var files = map[string]func(assembler){
	"phasein/split_amd64.s":                         assembler.split,
	"phasein/tree_amd64.s":                          assembler.tree,
	"lzw/internal/method/classic/expand_amd64.s":    assembler.phrases,
	"lzw/internal/basics/huffman/rounds_amd64.s":    assembler.rounds,
	"lzw/internal/method/prefix/dec_passes_amd64.s": assembler.passes,
	"lzw/internal/method/prefix/enc_amd64.s":        assembler.parsers,
	"lzw/internal/method/preset/decoder_amd64.s":    assembler.presetSteps,
	"lzw/internal/transform/column/vector_amd64.s":  assembler.columns,
	"lzw/internal/transform/filter/x86_amd64.s":     assembler.opcodes,
	"lzw/internal/transform/tables/vector_amd64.s":  assembler.merge,
	"lzw/internal/transform/pattern/vector_amd64.s": assembler.numbers,
	"lzw/internal/transform/slots/vector_amd64.s":   assembler.fill,
	"lzw/internal/method/classic/match_amd64.s":     assembler.match,
}

func main() {
	check := flag.Bool("check", false, "compare the files instead of writing them")
	flag.Parse()
	for name, emit := range files {
		if err := update(filepath.Join("..", "..", name), emit, *check); err != nil {
			log.Fatalf("%s: %v", name, err)
		}
	}
}

func update(path string, emit func(assembler), check bool) error {
	text, err := generate(emit)
	if err != nil {
		return err
	}
	if !check {
		return os.WriteFile(path, text, 0o644)
	}
	old, err := os.ReadFile(path)
	if err == nil && !bytes.Equal(old, text) {
		return errors.New("out of date; run go run . in internal/asmgen")
	}
	return err
}

func generate(emit func(assembler)) ([]byte, error) {
	a := assembler{build.NewContext()}
	a.ConstraintExpr("!purego")
	emit(a)
	file, err := a.Result()
	if err != nil {
		return nil, err
	}
	// The compiler writes this header, with the package's field offsets and constants.
	file.Includes = append(file.Includes, "go_asm.h")
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: "internal/asmgen"}).Print(file)
}
