package phasein_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/plzw/plzw/phasein"
)

func Example() {
	fmt.Println(phasein.Fixed(2, 11), phasein.Flat(2, 11), phasein.Flat(5, 11), phasein.Tree(33, 45))
	// Output: 0010 010 1010 10001
}

func ExampleWriter_WriteGrowing() {
	var w phasein.Writer
	if err := w.WriteGrowing(phasein.FlatCode, []uint32{'a', 'b', 256, 258}, 256); err != nil {
		log.Fatal(err)
	}
	indices := make([]uint32, 4)
	if err := phasein.NewReader(w.Bytes(), 0).ReadGrowing(phasein.FlatCode, indices, 256); err != nil {
		log.Fatal(err)
	}
	fmt.Println(indices, "in", w.Offset(), "bits")
	// Output: [97 98 256 258] in 34 bits
}

func ExampleTiered() {
	var code phasein.Tiered
	if err := code.Fit([]uint32{50, 25, 15, 10}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(code.Code(0, 5, 11), code.Code(2, 1, 3))
	// Output: 11010 00110
}

func ExampleKind_String() {
	fmt.Println(phasein.FixedCode, phasein.FlatCode, phasein.TreeCode, phasein.Kind(7))
	// Output: fixed flat tree Kind(7)
}

func ExampleStreamWriter() {
	var file bytes.Buffer
	w := phasein.NewStreamWriter(&file)
	for _, face := range []uint32{0, 5, 3} {
		if err := w.Write(phasein.Flat(face, 6)); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%08b\n", file.Bytes())

	r := phasein.NewStreamReader(&file)
	for range 3 {
		fmt.Println(r.Read(phasein.FlatCode, 6))
	}
	// Output:
	// [00111101]
	// 0 <nil>
	// 5 <nil>
	// 3 <nil>
}
