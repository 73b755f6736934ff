//go:build !unix

package main

import "os"

// peakMemory is not reported on this system.
func peakMemory(*os.ProcessState) int64 { return 0 }

// bytesRead is not reported on this system.
func bytesRead(*os.ProcessState) int64 { return 0 }
