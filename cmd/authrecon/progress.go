package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/mattn/go-isatty"

	"authrecon/index"
)

// step is how far one piece of work has come. total is 0 where it is not known.
type step struct {
	label       string
	done, total int64
	// unit is what is counted, in the plural: "bytes", "records", "rows".
	unit string
}

// progress shows the current step with its rate and time left: as a bar on a
// terminal, and as a line now and then in a log. It is safe for concurrent use.
type progress struct {
	w        io.Writer
	terminal bool
	stop     func()
	// onStep takes the place of drawing.
	onStep func(s step, figures string)

	mu      sync.Mutex
	step    step
	started time.Time
	from    int64
	// drawn is the width of the line that stands on the terminal.
	drawn int
}

// newProgress starts a display, which the caller must close.
func (a *app) newProgress() *progress {
	p := &progress{w: a.stderr, onStep: a.onStep}
	every := 10 * time.Second
	if p.onStep != nil {
		every = 200 * time.Millisecond
	} else if f, ok := a.stderr.(*os.File); ok && isatty.IsTerminal(f.Fd()) {
		p.terminal, every = true, 200*time.Millisecond
	}
	quit, stopped := make(chan struct{}), make(chan struct{})
	p.stop = sync.OnceFunc(func() { close(quit); <-stopped })
	go func() {
		defer close(stopped)
		for tick := time.Tick(every); ; {
			select {
			case now := <-tick:
				p.draw(now)
			case <-quit:
				return
			}
		}
	}()
	return p
}

// show is cheap, and may be called for every item.
func (p *progress) show(s step) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if s.label != p.step.label || s.done < p.step.done {
		p.started, p.from = time.Now(), s.done
	}
	p.step = s
}

// showStage follows a load.
func (p *progress) showStage(at index.Progress) {
	s := step{label: strings.TrimSpace(string(at.Stage) + " " + at.Subject), done: at.Done, total: at.Total, unit: "records"}
	if at.Stage == index.Reading {
		s.label, s.unit = "reading "+filepath.Base(at.Subject), "bytes"
	}
	p.show(s)
}

// say writes a message without tearing the bar.
func (p *progress) say(format string, args ...any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
	_, _ = fmt.Fprintf(p.w, format+"\n", args...)
}

func (p *progress) close() {
	p.stop()
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
}

func (p *progress) erase() {
	if p.drawn > 0 {
		_, _ = fmt.Fprintf(p.w, "\r%*s\r", p.drawn, "")
		p.drawn = 0
	}
}

func (p *progress) draw(now time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.step.label == "" {
		return
	}
	figures := p.step.figures(p.step.done-p.from, now.Sub(p.started))
	if p.onStep != nil {
		p.onStep(p.step, figures)
		return
	}
	if !p.terminal {
		_, _ = fmt.Fprintf(p.w, "%s: %s\n", p.step.label, figures)
		return
	}
	// The line must fit 80 columns, or the carriage return would not reach its start.
	line := fmt.Sprintf("%.22s %s%s", p.step.label, p.step.bar(), figures)
	_, _ = fmt.Fprintf(p.w, "\r%-*.79s", p.drawn, line)
	p.drawn = min(len(line), 79)
}

func (s step) bar() string {
	const width = 12
	if s.total <= 0 {
		return ""
	}
	filled := int(min(s.done, s.total) * width / s.total)
	return "[" + strings.Repeat("=", filled) + strings.Repeat(" ", width-filled) + "] "
}

// figures words the step, given how much was gained in how long.
func (s step) figures(gained int64, elapsed time.Duration) string {
	if gained <= 0 || elapsed <= 0 {
		return elapsed.Round(time.Second).String() + " so far"
	}
	rate := float64(gained) / elapsed.Seconds()
	if s.total <= 0 {
		return fmt.Sprintf("%s, %s/s", s.amount(s.done), s.amount(int64(rate)))
	}
	done := min(s.done, s.total)
	left := time.Duration(float64(s.total-done) / rate * float64(time.Second))
	return fmt.Sprintf("%d%%, %s/s, %s left", 100*done/s.total, s.amount(int64(rate)), left.Round(time.Second))
}

func (s step) amount(n int64) string {
	if s.unit == "bytes" {
		return formatBytes(n)
	}
	return formatCount(n) + " " + s.unit
}

// formatCount groups the digits of a count in threes.
func formatCount(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

func formatBytes(n int64) string {
	switch {
	case n >= 1e9:
		return fmt.Sprintf("%.1f GB", float64(n)/1e9)
	case n >= 1e6:
		return fmt.Sprintf("%.1f MB", float64(n)/1e6)
	}
	return fmt.Sprintf("%d kB", (n+999)/1000)
}
