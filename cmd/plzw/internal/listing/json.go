package listing

import (
	"bufio"
	"encoding/hex"
	"encoding/json"
	"math"

	"github.com/plzw/plzw/cmd/plzw/internal/stream"
	"github.com/plzw/plzw/internal/printable"
	"github.com/plzw/plzw/lzw"
)

// jsonFile and its parts are a contract: docs/cli.md lists their fields.
type jsonFile struct {
	Name           string        `json:"name"`
	Format         stream.Format `json:"format"`
	ID             string        `json:"id,omitempty"`
	CompressedSize int64         `json:"compressed_size"`
	Size           *int64        `json:"size"`
	Ratio          *float64      `json:"ratio"`
	BlockCount     *int64        `json:"block_count"`
	Methods        []lzw.Method  `json:"methods"`
	Members        int64         `json:"members,omitempty"`
	Parity         int           `json:"parity,omitempty"`
	Transforms     []string      `json:"transforms,omitempty"`
	DeflatedSize   int64         `json:"deflated_size,omitempty"`
	InflatedSize   int64         `json:"inflated_size,omitempty"`
	Window         int64         `json:"window,omitempty"`
	NeedsBase      bool          `json:"needs_base,omitempty"`
	Bases          []jsonBase    `json:"bases,omitempty"`
	Dictionaries   []string      `json:"dictionaries,omitempty"`
	Blocks         []jsonBlock   `json:"blocks,omitempty"`
}

type jsonBase struct {
	Name   string `json:"name,omitempty"`
	Size   int64  `json:"size"`
	SHA256 string `json:"sha256"`
}

type jsonBlock struct {
	Offset           int64      `json:"offset"`
	Size             int        `json:"size"`
	CompressedOffset int64      `json:"compressed_offset"`
	CompressedSize   int        `json:"compressed_size"`
	Method           lzw.Method `json:"method"`
	Code             lzw.Code   `json:"code,omitempty"`
	Bits             int        `json:"bits,omitempty"`
	Parity           int        `json:"parity,omitempty"`
	Transforms       []string   `json:"transforms,omitempty"`
	Dictionary       string     `json:"dictionary,omitempty"`
	DeflatedSize     int        `json:"deflated_size,omitempty"`
	InflatedSize     int        `json:"inflated_size,omitempty"`
}

type jsonArray struct {
	out       *bufio.Writer
	separator string
}

// NewJSON returns a Printer of one array, with a line for each file.
func NewJSON(out *bufio.Writer) Printer {
	_ = out.WriteByte('[')
	return &jsonArray{out: out}
}

func (a *jsonArray) Print(name string, file stream.Contents) {
	record := jsonFile{
		Name: printable.UTF8(name), Format: file.Format, CompressedSize: file.CompressedSize, Parity: file.Parity,
	}
	record.ID = file.ID
	if file.Format == stream.Plzw {
		ratio := math.Round(stream.Ratio(file.Size, file.CompressedSize)*1000) / 1000
		record.Size = &file.Size
		record.Ratio = &ratio
		record.BlockCount = &file.BlockCount
		record.Window, record.NeedsBase = file.Window, file.NeedsBase
		record.Methods, record.Transforms = append([]lzw.Method{}, file.Methods...), file.Transforms
		record.DeflatedSize, record.InflatedSize = file.Deflated, file.Inflated
		record.Dictionaries, record.Members = file.Dictionaries, file.Members
	}
	for _, base := range file.Bases {
		hash := hex.EncodeToString(base.SHA256[:])
		record.Bases = append(record.Bases, jsonBase{printable.UTF8(base.Name), base.Size, hash})
	}
	for _, b := range file.Blocks {
		var dictionary string
		if b.Dictionary != 0 {
			dictionary = b.Dictionary.String()
		}
		record.Blocks = append(record.Blocks, jsonBlock{
			b.Offset, b.Size, b.CompressedOffset, b.CompressedSize, b.Method, b.Code, b.Bits, b.Parity,
			stream.Transforms(b), dictionary, b.Deflated, b.Inflated,
		})
	}
	text, _ := json.Marshal(record) // every field has a JSON form
	_, _ = a.out.WriteString(a.separator + printable.JSON(text))
	a.separator = ",\n "
}

func (a *jsonArray) End() { _, _ = a.out.WriteString("]\n") }
