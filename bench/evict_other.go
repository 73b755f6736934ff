//go:build !linux

package main

import "errors"

func evict(string) error { return errors.New("-cold works only on Linux") }
