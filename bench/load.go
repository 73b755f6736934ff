package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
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
	var size int64
	err = eachFile(o.data, func(f *os.File) error {
		info, err := f.Stat()
		if err == nil {
			size += info.Size()
		}
		return err
	})
	report("store on disk", "%d MB", size/1e6)
	return err
}

func eachFile(dir string, visit func(*os.File) error) error {
	return filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		f, err := os.Open(path)
		if err != nil {
			return err
		}
		return errors.Join(visit(f), f.Close())
	})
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
