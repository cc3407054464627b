//go:build !amd64 || purego

package pattern

func withAndWithoutAssembly(test func()) { test() }
