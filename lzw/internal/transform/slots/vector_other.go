//go:build !amd64 || purego

package slots

func (*Decoder) fillMany(_, _ []byte, at, from int) (nextAt, nextFrom int) { return at, from }
