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

func TestSieve(t *testing.T) {
	var s Sieve
	for seed := range uint64(20) {
		if size := poolSize + int(seed)*200_003; !s.Passes(sample.Random(seed, size)) {
			t.Errorf("%d random bytes do not pass", size)
		}
	}
	random := sample.Random(1, 4<<20)
	uneven, paged := slices.Clone(random), slices.Clone(random)
	for at := 0; at < len(random); at += 40 {
		uneven[at] = 0
	}
	for at := 0; at < len(random); at += 4 << 10 {
		clear(paged[at+1000 : at+1100])
	}
	for name, block := range map[string][]byte{
		"too little to tell": random[:poolSize-1], "uneven bytes": uneven, "pages with headers": paged,
		"a repeat":        slices.Concat(random, random[1000:5000]),
		"text in noise":   slices.Concat(random[:1<<20], sample.Text(1, 5000), random[1<<20:]),
		"text at the end": slices.Concat(random, sample.Text(1, 600)),
	} {
		if s.Passes(block) {
			t.Errorf("%s: the block passes", name)
		}
	}
}
