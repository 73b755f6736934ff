package localroutes

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/localfile"
	"authrecon/reconcile"
	"authrecon/reconcile/check"
)

type preview struct {
	Draft localfile.Draft `json:"draft"`
	// Key is the same for drafts that would share a record.
	Key        string `json:"key"`
	Refusal    string `json:"refusal,omitempty"`
	Unsearched string `json:"unsearched,omitempty"`
	// Barred is set if the value is refused whatever heading it is given.
	Barred   bool            `json:"barred,omitempty"`
	Findings []check.Finding `json:"findings"`
	Similar  []similar       `json:"similar"`
}

func (s server) previewOf(ctx context.Context, view *index.View, id string, d localfile.Draft) (preview, error) {
	p, err := s.file.Preview(ctx, view, id, d)
	reply := preview{Draft: d, Key: d.Key(), Refusal: p.Refusal, Unsearched: p.Unsearched, Findings: append([]check.Finding{}, p.Findings...), Similar: []similar{}}
	for _, c := range p.Similar {
		shown, cardErr := cardOf(view, c.Record)
		reply.Similar, err = append(reply.Similar, similar{shown, c.Match, c.Reason}), cmp.Or(err, cardErr)
	}
	return reply, err
}

func (s server) preview(c *gin.Context, view *index.View) (any, error) {
	body, err := readBody[struct {
		ID    string
		Draft localfile.Draft
	}](c)
	if err != nil {
		return nil, err
	}
	return s.previewOf(c.Request.Context(), view, body.ID, body.Draft)
}

// drafts proposes a record for each value of a review.
func (s server) drafts(c *gin.Context, view *index.View) (any, error) {
	body, err := readBody[struct {
		Wanted []localfile.Wanted
		// Type is that of all, or "" for each one's likeliest.
		Type authorities.Type
	}](c)
	if err != nil {
		return nil, err
	}
	if len(body.Wanted) > service.MaxBatch {
		return nil, badRequest(fmt.Errorf("send up to %d values at a time", service.MaxBatch))
	}
	for _, w := range body.Wanted {
		if len(w.Values) == 0 || max(len(w.Values[0]), len(w.Proposed)) > reconcile.MaxQueryBytes {
			return nil, badRequest(errors.New("a value is missing, or longer than any heading"))
		}
	}
	previews := make([]preview, len(body.Wanted))
	err = s.OverCores(c.Request.Context(), len(previews), func(ctx context.Context, i int) (err error) {
		w := body.Wanted[i]
		previews[i], err = s.previewOf(ctx, view, "", w.Draft(body.Type))
		if refusal := w.CheckSearched(view); refusal != nil {
			previews[i].Refusal, previews[i].Barred = refusal.Error(), true
		}
		return err
	})
	return previews, err
}

const maxEstablished = 5000

func (s server) alike(c *gin.Context, _ *index.View) (any, error) {
	drafts, err := readBody[[]localfile.Draft](c)
	if err != nil {
		return nil, err
	}
	if len(drafts) > maxEstablished {
		return nil, badRequest(fmt.Errorf("send up to %d headings at a time", maxEstablished))
	}
	return localfile.Alike(c.Request.Context(), drafts)
}

func (s server) establish(c *gin.Context, view *index.View) (any, error) {
	body, err := readBody[[]struct {
		Draft localfile.Draft
		// Wanted is set for a value of a review.
		Wanted *localfile.Wanted
	}](c)
	if err != nil {
		return nil, err
	}
	if len(body) == 0 || len(body) > maxEstablished {
		return nil, badRequest(fmt.Errorf("send from 1 to %d headings at a time", maxEstablished))
	}
	drafts := make([]localfile.Draft, len(body))
	for i, entry := range body {
		if drafts[i] = entry.Draft; entry.Wanted == nil {
			continue
		}
		if err := entry.Wanted.CheckSearched(view); err != nil {
			return nil, fmt.Errorf("%.80s: %w", entry.Draft.Heading, err)
		}
	}
	return s.file.Establish(c.Request.Context(), service.Person(c), drafts...)
}

func (s server) change(c *gin.Context, _ *index.View) (any, error) {
	body, err := readBody[struct {
		Action, ID string
		// Other is the second record of an action that has two.
		Other string
		// IDs are withdrawn together.
		IDs []string
		// Draft is the record after an edit, and Revision the one that was edited.
		Draft    localfile.Draft
		Revision int64
	}](c)
	if err != nil {
		return nil, err
	}
	ctx, who := c.Request.Context(), service.Person(c)
	switch body.Action {
	case "edit":
		return nil, s.file.Edit(ctx, who, body.ID, body.Revision, func(d *localfile.Draft) { *d = body.Draft })
	case "merge":
		return nil, s.file.Merge(ctx, who, body.ID, body.Other)
	case "link", "prefer":
		return nil, s.file.Link(ctx, who, body.ID, body.Other, body.Action == "prefer")
	case "unlink":
		return nil, s.file.Unlink(ctx, who, body.ID, body.Other)
	case "replace":
		return nil, s.file.Replace(ctx, who, body.ID, body.Other)
	case "withdraw":
		return nil, s.file.Withdraw(ctx, who, body.IDs...)
	case "restore":
		return nil, s.file.Restore(ctx, who, body.ID)
	case "dismiss", "reconsider":
		return nil, s.file.TellApart(ctx, body.ID, body.Other, body.Action == "dismiss")
	}
	return nil, badRequest(fmt.Errorf("there is no action %.40q", body.Action))
}

func (s server) settings(c *gin.Context, _ *index.View) (any, error) {
	settings, err := readBody[localfile.Settings](c)
	if err != nil {
		return nil, err
	}
	return nil, s.file.Set(c.Request.Context(), service.Person(c), settings)
}

func (s server) adopt(c *gin.Context, _ *index.View) (any, error) {
	body, err := readBody[struct{ List authorities.Authority }](c)
	if err != nil {
		return nil, err
	}
	return s.file.Adopt(c.Request.Context(), service.Person(c), body.List)
}
