package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/plzw/plzw/bench/internal/codec"
)

// Both compress to over 10 MB, from which 5 % of parity mends the script's dozen sectors.
const parityTarSize, parityNoiseSize = 48e6, 12e6

// timeParity returns the tables of scripts/parity, on the start of tar and on noise.
func (s settings) timeParity(ctx context.Context, tar []byte) (string, error) {
	noise := make([]byte, parityNoiseSize)
	rand.Read(noise)
	var parts []string
	for _, in := range []struct {
		name string
		data []byte
	}{{"goroot.tar", tar[:min(len(tar), parityTarSize)]}, {"noise", noise}} {
		path := filepath.Join(s.scratch, in.name)
		if err := os.WriteFile(path, in.data, 0o600); err != nil {
			return "", err
		}
		var table strings.Builder
		cmd := exec.CommandContext(ctx, "env", "PLZW="+codec.Plzw("", "").Path(), fmt.Sprint("RUNS=", s.runs),
			filepath.Join(s.root, "scripts", "parity"), path)
		cmd.Stdout = &table
		if _, err := codec.Time(cmd); err != nil {
			return "", err
		}
		parts = append(parts, fmt.Sprintf("On %s of %s:\n\n%s", humanize.Bytes(uint64(len(in.data))), in.name, &table))
	}
	return strings.Join(parts, "\n"), nil
}
