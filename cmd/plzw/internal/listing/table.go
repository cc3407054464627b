package listing

import (
	"bufio"
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/plzw/plzw/cmd/plzw/internal/stream"
	"github.com/plzw/plzw/internal/printable"
	"github.com/plzw/plzw/lzw"
)

// absent fills a cell that has no value, so that every row splits alike.
const absent = "-"

type table struct {
	out    *bufio.Writer
	headed bool // the heading for files is printed, and no blocks since
	files  int
	total  stream.Contents // of the plzw files, since the others' sizes are unknown
}

// NewTable returns a Printer of aligned columns.
func NewTable(out *bufio.Writer) Printer { return &table{out: out} }

func (t *table) Print(name string, file stream.Contents) {
	if file.Format != stream.Plzw {
		what := ".Z"
		if file.Format == stream.Trained {
			what = "dictionary=" + file.ID
		}
		t.fileRow(number(file.CompressedSize), absent, absent, absent, what, printable.String(name))
		return
	}
	t.sizes(name, file)
	for _, base := range file.Bases {
		what := printable.String(cmp.Or(base.Name, "a file"))
		_, _ = fmt.Fprintf(t.out, "%12s %s, of %d bytes, with SHA-256 %x\n", "base:", what, base.Size, base.SHA256)
	}
	if len(file.Blocks) > 0 {
		t.blocks(file.Blocks)
	}
	t.files++
	t.total.CompressedSize += file.CompressedSize
	t.total.Size += file.Size
	t.total.BlockCount += file.BlockCount
}

func (t *table) End() {
	if t.files > 1 {
		t.sizes("(total)", t.total)
	}
}

func (t *table) sizes(name string, file stream.Contents) {
	methods := make([]string, len(file.Methods))
	for i, method := range file.Methods {
		methods[i] = method.String()
	}
	if file.Window > 0 {
		methods = append(methods, "window="+powerOfTwo(file.Window))
	}
	if file.Deflated > 0 {
		methods = append(methods, "inflated="+number(file.Deflated))
	}
	if file.NeedsBase {
		methods = append(methods, "needs-base")
	}
	for _, id := range file.Dictionaries {
		methods = append(methods, "dictionary="+id)
	}
	if file.Members > 0 {
		methods = append(methods, "members="+number(file.Members))
	}
	if file.Parity > 0 {
		methods = append(methods, fmt.Sprintf("parity=%d%%", file.Parity))
	}
	t.fileRow(number(file.CompressedSize), number(file.Size), ratio(file.Size, file.CompressedSize),
		number(file.BlockCount), cmp.Or(strings.Join(methods, ","), absent), printable.String(name))
}

func (t *table) fileRow(compressed, original, ratio, blocks, methods, name string) {
	if !t.headed {
		t.headed = true
		t.fileRow("compressed", "original", "ratio", "blocks", "methods", "name")
	}
	_, _ = fmt.Fprintf(t.out, "%12s %13s %7s %7s  %-14s %s\n", compressed, original, ratio, blocks, methods, name)
}

func (t *table) blocks(blocks []lzw.BlockInfo) {
	t.headed = false
	row := func(compressed, original, ratio, block, method, code, bits, offset, found string) {
		if found != "" {
			found = "  " + found
		}
		_, _ = fmt.Fprintf(t.out, "%12s %13s %7s %7s  %-7s %-6s %4s %13s%s\n",
			compressed, original, ratio, block, method, code, bits, offset, found)
	}
	heading := ""
	if slices.ContainsFunc(blocks, func(block lzw.BlockInfo) bool { return transforms(block) != "" }) {
		heading = "transforms"
	}
	row("compressed", "original", "ratio", "block", "method", "code", "bits", "offset", heading)
	for i, block := range blocks {
		code, bits := absent, absent
		if block.Code != 0 {
			code = block.Code.String()
		}
		if block.Bits != 0 {
			bits = strconv.Itoa(block.Bits)
		}
		size, compressed := int64(block.Size), int64(block.CompressedSize)
		row(number(compressed), number(size), ratio(size, compressed), strconv.Itoa(i+1),
			block.Method.String(), code, bits, number(block.Offset), transforms(block))
	}
}

func transforms(block lzw.BlockInfo) string {
	if block.Deflated > 0 {
		return fmt.Sprintf("%d bytes inflated to %d", block.Deflated, block.Inflated)
	}
	return block.Transforms
}

func number(n int64) string { return strconv.FormatInt(n, 10) }

func ratio(size, compressedSize int64) string {
	return strconv.FormatFloat(stream.Ratio(size, compressedSize), 'f', 2, 64)
}

// powerOfTwo spells a size from 1 KiB to 2 GiB with no space, so that it stays in one cell.
func powerOfTwo(size int64) string {
	unit := (bits.Len64(uint64(size)) - 1) / 10
	return number(size>>(10*unit)) + " KMG"[unit:unit+1] + "iB"
}
