//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

// peakMemory is the process's largest resident set, in bytes.
func peakMemory(state *os.ProcessState) int64 {
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // 32 bits on some systems
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak * 1024
}

// bytesRead is what the process had to fetch from the disk. Only Linux counts it in bytes.
func bytesRead(state *os.ProcessState) int64 {
	const block = 512
	return block * int64(state.SysUsage().(*syscall.Rusage).Inblock) //nolint:unconvert // 32 bits on some systems
}
