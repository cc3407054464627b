package noise

import (
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestFills(t *testing.T) {
	const base64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
	random := sample.Random(1, 4<<20)
	if !Fills(random) {
		t.Error("random bytes are not taken for noise")
	}
	for name, data := range map[string][]byte{
		"nothing": nil, "too little to tell": random[:Window-1],
		"text": sample.Text(1, 50_000), "code": sample.X86(1, 50_000), "base64": sample.Letters(1, base64, 50_000),
		"text in noise": slices.Concat(random[:50_000], sample.Text(1, 5000), random[:50_000]),
	} {
		if Fills(data) {
			t.Errorf("%s is taken for noise", name)
		}
	}
}
