package prefix_test

import (
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/method/level"
	"github.com/plzw/plzw/lzw/internal/method/prefix"
)

// The table of levels imports package prefix, so only an external test can hand it in.
func init() {
	prefix.EffortAt = func(number int, contexts bool) *prefix.Effort {
		chosen := method.Scheme{Method: method.Prefix}
		if contexts {
			chosen.Method = method.Context
		}
		return level.Settings(number, chosen).Effort
	}
}
