package measure

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/plzw/plzw/lzw"
)

// Transforms is what the default level finds in a file, and the sizes that it makes with and without looking.
type Transforms struct {
	Found         []string // each layout once, in the words of lzw.BlockInfo
	With, Without int64
}

func (r *runner) transforms(ctx context.Context, data []byte) (Transforms, error) {
	without, err := r.roundTrip(ctx, r.plain, data)
	if err != nil {
		return Transforms{}, err
	}
	with, err := r.roundTrip(ctx, r.transformed, data)
	if err != nil {
		return Transforms{}, err
	}
	var found []string
	for block, err := range lzw.Blocks(bytes.NewReader(with.packed)) {
		if err != nil {
			return Transforms{}, err
		}
		for layout := range strings.SplitSeq(block.Transforms, "; ") {
			if layout != "" && !slices.Contains(found, layout) {
				found = append(found, layout)
			}
		}
	}
	return Transforms{found, with.size, without.size}, nil
}
