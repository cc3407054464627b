// Package version says which release of plzw is running.
package version

import "runtime/debug"

// release is set by scripts/release, through the linker's -X flag.
var release string

// String returns the version that the release build set, or else the module
// version that the go command recorded, or else "devel".
func String() string {
	var module string
	if info, ok := debug.ReadBuildInfo(); ok {
		module = info.Main.Version
	}
	return choose(release, module)
}

func choose(release, module string) string {
	switch {
	case release != "":
		return release
	case module != "" && module != "(devel)":
		return module
	}
	return "devel"
}
