package native

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf16"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities/marc"
	"authrecon/index"
	"authrecon/internal/wire"
	"authrecon/reconcile/clean"
)

const maxUploadBytes = 256 << 20

func (s server) routeClean(r *gin.RouterGroup) {
	r.POST(s.Bulk("/v1/clean", maxUploadBytes), s.WithView(func(c *gin.Context, view *index.View) error {
		return blameClient(s.clean(c, view))
	}))
}

func blameClient(err error) error {
	if _, ok := errors.AsType[*clean.InputError](err); ok {
		return service.StatusError{Status: http.StatusBadRequest, Err: err}
	}
	return err
}

func (s server) clean(c *gin.Context, view *index.View) error {
	upload, err := readCleanUpload(c.Request)
	defer upload.close()
	if err != nil {
		return err
	}
	options, err := upload.options(s.Options.Policy)
	if err != nil {
		return service.StatusError{Status: http.StatusBadRequest, Err: err}
	}
	options.Workers = s.BulkWorkers()
	reply := strings.ToLower(cmp.Or(upload.fields.Get("reply"), "file"))
	events := &cleanEvents{c: c}
	switch reply {
	case "events", "delivery":
		options.OnProgress = events.progress
	case "file", "report", "records", "inspect":
	default:
		return service.StatusError{Status: http.StatusBadRequest, Err: fmt.Errorf("there is no reply %q; use file, report, records, inspect, events or delivery", reply)}
	}
	c.Header("Cache-Control", "no-store")
	job, err := clean.Open(c.Request.Context(), upload.file, options)
	run := func(out io.Writer) (*clean.Result, error) {
		result, err := job.Run(c.Request.Context(), view, out)
		if err == nil && upload.fields.Get("order") == "worth" {
			result.SortByWorth()
		}
		return result, err
	}
	switch {
	case err != nil:
		return events.finish(nil, err)
	case reply == "inspect":
		c.JSON(http.StatusOK, job.PlanFor(view))
		return nil
	case reply == "events":
		events.open = true
		return events.finish(run(io.Discard))
	case reply == "delivery":
		events.open, events.delivering = true, true
		result, err := run(eventWriter{events, "file"})
		if err == nil {
			err = cmp.Or(result.WriteReport(eventWriter{events, "report"}), wire.WriteBriefRecords(eventWriter{events, "records"}, view, result.Values, marc.ISO2709))
		}
		return events.finish(result, err)
	}
	return sendCleaned(c, view, run, upload.file.Name, reply)
}

// sendCleaned answers only when the file is whole, so that a failure is never a short file.
func sendCleaned(c *gin.Context, view *index.View, run func(io.Writer) (*clean.Result, error), name, reply string) error {
	spool, err := newSpool()
	if err != nil {
		return err
	}
	defer spool.remove()
	out := io.Discard
	if reply == "file" {
		out = spool
	}
	result, err := run(out)
	if err != nil {
		return err
	}
	download, mediaType := wire.DownloadName(name, reply, result.Summary.Plan)
	switch reply {
	case "report":
		err = result.WriteReport(spool)
	case "records":
		err = wire.WriteBriefRecords(spool, view, result.Values, marc.ISO2709)
	}
	if err != nil {
		return err
	}
	size, err := spool.Seek(0, io.SeekCurrent)
	if err != nil {
		return err
	}
	summary, err := summaryHeader(result.Summary)
	if err != nil {
		return err
	}
	c.DataFromReader(http.StatusOK, size, mediaType, io.NewSectionReader(spool, 0, size), map[string]string{
		"Content-Disposition":     mime.FormatMediaType("attachment", map[string]string{"filename": download}),
		"Content-Security-Policy": "sandbox",
		"X-Authrecon-Summary":     summary,
	})
	return nil
}

// summaryHeader is JSON in ASCII, and short enough for a proxy's buffer.
func summaryHeader(s clean.Summary) (string, error) {
	const noticeBytes = 2000
	notices, room := []string{}, noticeBytes
	for i, notice := range s.Notices {
		if room -= len(strconv.QuoteToASCII(notice)); room < 0 {
			notices = append(notices, fmt.Sprintf("There are %d more notices; reply=events has them all.", len(s.Notices)-i))
			break
		}
		notices = append(notices, notice)
	}
	text, err := json.Marshal(struct {
		Values   int                  `json:"values"`
		Changed  int                  `json:"changed"`
		Counts   map[clean.Status]int `json:"counts"`
		Problems int                  `json:"problems"`
		Notices  []string             `json:"notices"`
		Sample   bool                 `json:"sample"`
	}{s.Values, s.Changed, s.Counts, s.ProblemCount, notices, s.Sample})
	var header []byte
	for _, unit := range utf16.Encode([]rune(string(text))) {
		if unit < unicode.MaxASCII {
			header = append(header, byte(unit))
		} else {
			header = fmt.Appendf(header, `\u%04x`, unit)
		}
	}
	return string(header), err
}

// cleanEvents streams a job as JSON, one event a line.
type cleanEvents struct {
	c *gin.Context
	// open is set once the file has been read. Until then events wait a little, so that a fault can have its own status.
	open bool
	// delivering is set if the file and the report are sent, and not the values.
	delivering bool
	last       time.Time
	err        error
}

// CleanEvent is a line of a job's progress, or its end.
type CleanEvent struct {
	Event string `json:"event"`
	*clean.Progress
	Value   *clean.Value   `json:"value,omitempty"`
	Summary *clean.Summary `json:"summary,omitempty"`
	Error   string         `json:"error,omitempty"`
	// Data is the next piece of the file, the report or the authority records.
	Data []byte `json:"data,omitempty"`
}

// eventWriter sends what is written to it as events of one name.
type eventWriter struct {
	events *cleanEvents
	name   string
}

func (w eventWriter) Write(p []byte) (int, error) {
	w.events.send(CleanEvent{Event: w.name, Data: p})
	return len(p), w.events.err
}

func (e *cleanEvents) send(event CleanEvent) {
	if !e.c.Writer.Written() {
		e.c.Header("Content-Type", "application/x-ndjson")
		e.c.Header("X-Accel-Buffering", "no")
	}
	if e.err == nil {
		e.err = json.NewEncoder(e.c.Writer).Encode(event)
	}
}

func (e *cleanEvents) progress(p clean.Progress) {
	const every, patience = 100 * time.Millisecond, time.Second
	now := time.Now()
	if e.last.IsZero() && !e.open {
		e.last = now.Add(patience)
	}
	if now.Sub(e.last) >= every || e.open && !e.c.Writer.Written() {
		e.last = now
		e.send(CleanEvent{Event: "progress", Progress: &p})
		e.c.Writer.Flush()
	}
}

func (e *cleanEvents) finish(result *clean.Result, err error) error {
	if err != nil && !e.c.Writer.Written() {
		return err
	}
	if errors.Is(e.c.Request.Context().Err(), context.Canceled) {
		return nil // the client has left, which is no failure
	}
	if err != nil {
		_ = e.c.Error(err) // for the log
		e.send(CleanEvent{Event: "error", Error: service.ExplainFailure(e.c.Request.Context(), blameClient(err)).Error()})
		return nil
	}
	for i := 0; i < len(result.Values) && !e.delivering; i++ {
		e.send(CleanEvent{Event: "value", Value: result.Values[i]})
	}
	e.send(CleanEvent{Event: "summary", Summary: &result.Summary})
	return nil // a write fails only if the client has left
}
