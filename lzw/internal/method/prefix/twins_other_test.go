//go:build !amd64 || purego

package prefix

func withAndWithoutAssembly(test func()) { test() }
