// Command asmgen writes the project's amd64 assembly, with avo. It is a module
// of its own, so that users of plzw do not download avo. Run it from here:
//
//	go run .
package main

import (
	"log"
	"os"
	"path/filepath"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

var files = map[string]func(assembler){
	"phasein/split_amd64.s":               assembler.split,
	"lzw/internal/huffman/rounds_amd64.s": assembler.rounds,
	"lzw/internal/prefix/passes_amd64.s":  assembler.passes,
}

func main() {
	for name, emit := range files {
		if err := write(filepath.Join("..", "..", name), emit); err != nil {
			log.Fatalf("%s: %v", name, err)
		}
	}
}

func write(path string, emit func(assembler)) error {
	a := assembler{build.NewContext()}
	a.ConstraintExpr("!purego")
	emit(a)
	file, err := a.Result()
	if err != nil {
		return err
	}
	// The compiler writes this header, with the package's field offsets and constants.
	file.Includes = append(file.Includes, "go_asm.h")
	if err := pass.Compile.Execute(file); err != nil {
		return err
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "internal/asmgen"}).Print(file)
	if err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o644)
}
