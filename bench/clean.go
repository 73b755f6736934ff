package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// measureClean cleans each export once, with a report, and throws the results away.
func measureClean(ctx context.Context, o options) error {
	scratch, err := os.MkdirTemp("", "bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // a temporary folder
	for i, export := range o.exports {
		if err := o.coolDown(); err != nil {
			return err
		}
		out := filepath.Join(scratch, fmt.Sprint(i, "-", filepath.Base(export)))
		var messages bytes.Buffer
		clean := exec.CommandContext(ctx, o.binary, "--data", o.data, "clean", "--report", out+".report.csv", "-o", out, export)
		clean.Stderr = &messages
		began := time.Now()
		if err := clean.Run(); err != nil {
			return fmt.Errorf("clean %s: %w\n%s", export, err, &messages)
		}
		report("clean "+filepath.Base(export), "%.2f s, %.2f s of CPU, %d MB read from disk",
			time.Since(began).Seconds(), processorTime(clean.ProcessState).Seconds(), bytesRead(clean.ProcessState)/1e6)
	}
	return nil
}
