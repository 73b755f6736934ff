package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"time"
)

func measureLoad(ctx context.Context, o options) error {
	unpack, _, err := timed(exec.CommandContext(ctx, "gzip", append([]string{"-t"}, o.dumps...)...))
	if err != nil {
		return err
	}
	report("gzip -t", "%.0f s", unpack.Seconds())
	load, state, err := timed(exec.CommandContext(ctx, o.binary, append([]string{"--data", o.data, "load", "--force"}, o.dumps...)...))
	if err != nil {
		return err
	}
	report("load", "%.0f s (%.2f times gzip -t), %.0f s of CPU", load.Seconds(), load.Seconds()/unpack.Seconds(),
		processorTime(state).Seconds())
	report("load, peak memory", "%d MB", peakMemory(state)/1e6)
	return nil
}

func timed(cmd *exec.Cmd) (time.Duration, *os.ProcessState, error) {
	cmd.Stdout, cmd.Stderr = os.Stderr, os.Stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return 0, nil, fmt.Errorf("%s: %w", cmd.Path, err)
	}
	return time.Since(start), cmd.ProcessState, nil
}

func processorTime(state *os.ProcessState) time.Duration {
	return state.UserTime() + state.SystemTime()
}
