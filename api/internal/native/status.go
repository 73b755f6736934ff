package native

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile"
)

type nativeStatusReply struct {
	Version     string      `json:"version"`
	Sample      bool        `json:"sample"`
	Policy      string      `json:"policy"`
	Authorities []Authority `json:"authorities"`
	// Unusable is only a count, because the causes name the server's files.
	Unusable int `json:"unusable"`
}

// Authority is what /v1/status says of a snapshot.
type Authority struct {
	Authority    authorities.Authority `json:"authority"`
	Title        string                `json:"title"`
	Records      int64                 `json:"records"`
	Variants     int64                 `json:"variants"`
	Cancelled    int64                 `json:"cancelled"`
	Date         time.Time             `json:"date,omitzero"`
	Warning      string                `json:"warning,omitempty"`
	Loaded       time.Time             `json:"loaded,omitzero"`
	Updated      time.Time             `json:"updated,omitzero"`
	Synced       time.Time             `json:"synced,omitzero"`
	CurrentTo    time.Time             `json:"currentTo,omitzero"`
	Outstanding  int                   `json:"outstanding,omitempty"`
	Sources      []Source              `json:"sources"`
	Attribution  string                `json:"attribution,omitempty"`
	DownloadPage string                `json:"downloadPage,omitempty"`
}

// Source is a file that was loaded.
type Source struct {
	Name     string    `json:"name"`
	Bytes    int64     `json:"bytes"`
	SHA256   string    `json:"sha256"`
	Modified time.Time `json:"modified,omitzero"`
}

func (s server) nativeStatus(c *gin.Context, view *index.View) error {
	reply := nativeStatusReply{
		Version: s.Options.Version, Sample: view.Sample(), Policy: string(cmp.Or(s.Options.Policy, reconcile.Balanced)),
		Authorities: []Authority{}, Unusable: len(view.Problems()),
	}
	for _, snapshot := range view.Snapshots() {
		reply.Authorities = append(reply.Authorities, AuthorityOf(snapshot.Manifest()))
	}
	c.Header("Cache-Control", "no-cache")
	return service.ReplyJSONP(c, reply)
}

// AuthorityOf leaves out what only the machine's owner should see.
func AuthorityOf(m index.Manifest) Authority {
	a := Authority{
		Authority: m.Authority, Title: m.Authority.Title(), Records: m.Records, Variants: m.Variants, Cancelled: m.Cancelled,
		Date: m.Date(), Loaded: m.Loaded, Synced: m.Synced, CurrentTo: m.CurrentTo(), Outstanding: m.Sync.Outstanding,
		Warning: strings.TrimSpace(m.SyncWarning() + " " + m.AgeWarning(time.Now())),
		Sources: []Source{}, Attribution: m.Attribution(), DownloadPage: m.Authority.DownloadPage(),
	}
	sources := m.Sources
	for _, update := range m.Updates {
		a.Updated, sources = update.Applied, slices.Concat(sources, update.Sources)
	}
	for _, source := range sources {
		a.Sources = append(a.Sources, Source{filepath.Base(source.Name), source.Bytes, source.SHA256, source.Modified})
	}
	return a
}
