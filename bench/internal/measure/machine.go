package measure

import (
	"cmp"
	"context"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/klauspost/cpuid/v2"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/internal/version"
)

// Machine names the hardware and software that figures come from.
type Machine struct {
	CPU      string            `json:"cpu"`
	Cores    int               `json:"cores"`
	System   string            `json:"system"`
	Versions map[string]string `json:"versions"`
}

// Describe returns this machine, with the versions of the libraries and of the codecs' programs.
func Describe(ctx context.Context, codecs []codec.Codec) Machine {
	versions := map[string]string{"plzw": version.String(), "Go": strings.TrimPrefix(runtime.Version(), "go")}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Path == "github.com/klauspost/compress" {
				versions["klauspost/compress"] = module.Version
			}
		}
	}
	for _, c := range codecs {
		if c.Program == nil {
			continue
		}
		name := c.Program.Name
		if name == "plzw" {
			name = "plzw command" // it may be of another release than the library
		}
		if versions[name] == "" {
			versions[name] = c.Program.Version(ctx)
		}
	}
	return Machine{
		CPU:      cmp.Or(cpuid.CPU.BrandName, "unknown processor"),
		Cores:    runtime.NumCPU(),
		System:   runtime.GOOS + "/" + runtime.GOARCH,
		Versions: versions,
	}
}
