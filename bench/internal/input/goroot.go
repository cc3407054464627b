package input

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// goFiles are prose, source and a binary that come with Go.
var goFiles = []string{
	"src/testdata/Isaac.Newton-Opticks.txt",
	"src/net/http/server.go",
	"src/runtime/proc.go",
	"bin/gofmt",
	"bin/gofmt.exe",
}

// goSamples returns those of goFiles that the Go installation has.
func goSamples() (Set, error) {
	root, err := GoRoot()
	if err != nil {
		return Set{}, fmt.Errorf("%w; name a file, folder or corpus", err)
	}
	set := Set{Name: "go"}
	var names []string
	for _, name := range goFiles {
		path := filepath.Join(root, name)
		if info, err := os.Stat(path); err == nil {
			if err := set.add(filepath.Base(path), path, info); err != nil {
				return Set{}, err
			}
			names = append(names, name)
		}
	}
	if len(set.Files) == 0 {
		return Set{}, fmt.Errorf("%s: has none of Go's usual files; name a file, folder or corpus", root)
	}
	set.About = fmt.Sprintf("From the Go installation in %s: %s", root, strings.Join(names, ", "))
	return set, nil
}

// GoRoot returns the folder of the Go installation.
func GoRoot() (string, error) {
	if root := os.Getenv("GOROOT"); root != "" {
		return root, nil
	}
	cmd := exec.Command("go", "env", "GOROOT")
	cmd.Env = append(os.Environ(), "GOTOOLCHAIN=local") // never download one
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("found no Go installation to take files from: %w", err)
	}
	return strings.TrimSpace(string(out)), nil
}
