//go:build !amd64 || purego

package column

func withAndWithoutAssembly(test func()) { test() }
