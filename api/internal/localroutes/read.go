package localroutes

import (
	"bytes"
	"cmp"
	"errors"
	"net/http"
	"strconv"
	"time"

	"github.com/gin-gonic/gin"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/localexport"
	"authrecon/internal/localfile"
)

type summary struct {
	localfile.Summary
	Adoptable []authorities.Authority `json:"adoptable"`
	// Searched names the publishers' files that are checked against.
	Searched   string     `json:"searched"`
	Proposals  int        `json:"proposals"`
	Duplicates int        `json:"duplicates"`
	Check      checkState `json:"check"`
}

func (s server) summary(c *gin.Context, view *index.View) (any, error) {
	ctx, reply := c.Request.Context(), summary{Searched: localfile.Searched(view)}
	var failures [5]error
	// The check is read first, so that one which has ended has its proposals counted.
	reply.Check, failures[0] = s.keeper.current(ctx)
	reply.Summary, failures[1] = s.file.Summary(ctx)
	reply.Adoptable, failures[2] = s.file.Adoptable(ctx)
	_, reply.Proposals, failures[3] = s.file.Proposals(ctx, view, false, 0, 0)
	_, reply.Duplicates, failures[4] = s.file.Proposals(ctx, view, true, 0, 0)
	return reply, cmp.Or(failures[:]...)
}

// page is some of Total entries.
type page[T any] struct {
	Entries []T `json:"entries"`
	Total   int `json:"total"`
	Size    int `json:"size"`
}

func offsetOf(c *gin.Context) int {
	offset, _ := strconv.Atoi(c.Query("offset")) // anything else is the start
	return max(offset, 0)
}

type listed struct {
	card
	Status  localfile.Status `json:"status"`
	Changed time.Time        `json:"changed"`
}

func (s server) search(c *gin.Context, view *index.View) (any, error) {
	reply := page[listed]{Entries: []listed{}, Size: 50}
	records, total, err := s.file.Search(c.Request.Context(), localfile.Search{
		Text: c.Query("q"), OutOfUse: c.Query("show") == "out-of-use", Latest: c.Query("show") == "latest", Offset: offsetOf(c), Limit: reply.Size,
	})
	reply.Total = total
	for _, r := range records {
		shown, cardErr := cardOf(view, &r.Record)
		reply.Entries, err = append(reply.Entries, listed{shown, r.Status(), r.Changed}), cmp.Or(err, cardErr)
	}
	return reply, err
}

type wholeRecord struct {
	localfile.Whole
	Card  card            `json:"card"`
	Draft localfile.Draft `json:"draft"`
	// Leads are the loaded records that it is linked to, or that took its place.
	Leads []card `json:"leads"`
}

func (s server) record(c *gin.Context, view *index.View) (any, error) {
	r, err := s.file.Get(c.Request.Context(), c.Param("id"))
	if err != nil {
		return nil, err
	}
	reply := wholeRecord{Whole: r, Draft: r.Draft(), Leads: []card{}}
	reply.Card, err = cardOf(view, &r.Record.Record)
	ids := r.Successors
	for _, link := range r.Links {
		if !r.Cancelled && view.Snapshot(authorities.Authority(link.Scheme)) != nil {
			ids = append(ids, link.ID)
		}
	}
	for _, id := range ids {
		other, readErr := view.Record(id)
		if err = cmp.Or(err, readErr); other != nil {
			shown, cardErr := cardOf(view, other)
			reply.Leads, err = append(reply.Leads, shown), cmp.Or(err, cardErr)
		}
	}
	return reply, err
}

type pair struct {
	Own   card    `json:"own"`
	Other similar `json:"other"`
}

func (s server) proposals(c *gin.Context, view *index.View) (any, error) {
	reply := page[pair]{Entries: []pair{}, Size: 20}
	proposals, total, err := s.file.Proposals(c.Request.Context(), view, c.Query("of") == "duplicates", offsetOf(c), reply.Size)
	reply.Total = total
	for _, p := range proposals {
		own, ownErr := cardOf(view, &p.Record.Record)
		other, otherErr := cardOf(view, p.Other)
		reply.Entries, err = append(reply.Entries, pair{own, similar{other, p.Sure, p.Reason}}), cmp.Or(err, ownErr, otherErr)
	}
	return reply, err
}

func (s server) export(c *gin.Context) {
	format, err := localexport.FormatOf(c.Query("format"))
	var since time.Time
	name := "local-authorities"
	if day := c.Query("since"); day != "" && err == nil {
		if since, err = time.ParseInLocation(time.DateOnly, day, time.Local); err != nil {
			err = errors.New("write the date as 2026-01-31")
		}
		name += "-since-" + day
	}
	if err != nil {
		s.Fail(c, badRequest(err))
		return
	}
	var out bytes.Buffer // so that a failure is never a short file
	if _, err := s.file.Export(c.Request.Context(), &out, format, since); err != nil {
		s.Fail(c, withStatus(err))
		return
	}
	c.Header("Content-Disposition", `attachment; filename="`+name+"."+string(format)+`"`)
	c.Data(http.StatusOK, format.MediaType(), out.Bytes())
}
