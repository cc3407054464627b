//go:build !linux

package sample

import "testing"

// Guarded returns n zero elements. Only on Linux do they end at a guard page.
func Guarded[T any](_ testing.TB, n int) []T { return make([]T, n) }
