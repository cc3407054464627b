//go:build !amd64 || purego

package tables

func withAndWithoutAssembly(test func()) { test() }
