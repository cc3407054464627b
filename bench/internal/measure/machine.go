package measure

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"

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

var cpuModel = regexp.MustCompile(`(?m)^model name\s*:(.*)$`)

func describeMachine(ctx context.Context, codecs []codec.Codec) Machine {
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
		CPU:      cmp.Or(strings.TrimSpace(cpuName(ctx)), "unknown processor"),
		Cores:    runtime.NumCPU(),
		System:   runtime.GOOS + "/" + runtime.GOARCH,
		Versions: versions,
	}
}

func cpuName(ctx context.Context) string {
	switch runtime.GOOS {
	case "darwin":
		name, _ := exec.CommandContext(ctx, "sysctl", "-n", "machdep.cpu.brand_string").Output()
		return string(name)
	case "windows":
		return os.Getenv("PROCESSOR_IDENTIFIER")
	}
	info, _ := os.ReadFile("/proc/cpuinfo")
	if match := cpuModel.FindSubmatch(info); match != nil {
		return string(match[1])
	}
	return ""
}
