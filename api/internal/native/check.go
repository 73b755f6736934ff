package native

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile"
	"authrecon/reconcile/check"
	"authrecon/reconcile/profile"
)

func (s server) routeCheck(r *gin.RouterGroup) {
	r.POST(s.Batched("/v1/check"), s.WithView(s.checkCells))
	r.GET("/v1/profiles", listProfiles)
	r.GET("/v1/profiles/:name", s.profileSource)
}

// MaxCheckBytes bounds the text of all the values in one request.
const MaxCheckBytes = 1 << 20

// CheckRequest is the body of POST /v1/check.
type CheckRequest struct {
	Value  *string  `json:"value"`
	Values []string `json:"values"`
	Field  string   `json:"field"`
	// Profile is a built-in's name or a profile's text, never a path.
	Profile   string `json:"profile"`
	Separator string `json:"separator"`
	Policy    string `json:"policy"`
}

// CheckReply answers a CheckRequest.
type CheckReply struct {
	Profile string         `json:"profile"`
	Field   string         `json:"field"`
	Notices []string       `json:"notices"`
	Results []check.Report `json:"results"`
}

func readCheckRequest(body io.Reader) (CheckRequest, error) {
	var req CheckRequest
	data, err := io.ReadAll(body)
	if err != nil {
		return req, fmt.Errorf("read the request: %w", err)
	}
	const example = `send JSON such as {"values": ["Mark Twain"], "field": "creator"}`
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff"))))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&req)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%s cannot be a JSON %s", cmp.Or(wrong.Field, "the body"), wrong.Value)
	} else if err == nil && decoder.More() {
		err = errors.New("there is more after the first object")
	}
	if err != nil {
		return req, service.StatusError{Status: http.StatusBadRequest, Err: fmt.Errorf("the request cannot be read (%.200s); %s", err.Error(), example)}
	}
	if req.Value != nil {
		req.Values = append([]string{*req.Value}, req.Values...)
	}
	switch {
	case len(req.Values) == 0:
		return req, service.StatusError{Status: http.StatusBadRequest, Err: errors.New("there are no values; " + example)}
	case len(req.Values) > service.MaxBatch || len(strings.Join(req.Values, "")) > MaxCheckBytes:
		return req, service.StatusError{Status: http.StatusRequestEntityTooLarge, Err: fmt.Errorf("a request may have %d values and 1 MB of text; send the rest in another, or the whole file to /v1/clean", service.MaxBatch)}
	}
	return req, nil
}

func (req CheckRequest) field() (*profile.Profile, *profile.Field, error) {
	p, err := profile.Resolve(req.Profile)
	if err != nil {
		return nil, nil, fmt.Errorf("profile: %w", err)
	}
	chosen, err := p.Choose(req.Field)
	if err != nil {
		return nil, nil, err
	}
	f := *chosen
	f.Separator = cmp.Or(strings.Trim(req.Separator, " "), f.Separator)
	return p, &f, nil
}

func (s server) checkCells(c *gin.Context, view *index.View) error {
	req, err := readCheckRequest(c.Request.Body)
	if err != nil {
		return err
	}
	p, field, err := req.field()
	policy, noPolicy := reconcile.ParsePolicy(cmp.Or(req.Policy, string(s.Options.Policy)))
	if err := cmp.Or(err, noPolicy); err != nil {
		return service.StatusError{Status: http.StatusBadRequest, Err: err}
	}
	checker := check.New(view, policy)
	reply := CheckReply{Profile: p.Name, Field: field.Name, Notices: []string{}, Results: make([]check.Report, len(req.Values))}
	if view.Sample() && len(field.Authorities) > 0 {
		reply.Notices = append(reply.Notices, "Nothing is loaded, so this uses the starter set, a small sample of records.")
	}
	reply.Notices = append(reply.Notices, checker.Notices(field)...)
	err = s.OverCores(c.Request.Context(), len(req.Values), func(ctx context.Context, i int) error {
		cell, err := checker.Cell(ctx, field, req.Values[i])
		reply.Results[i] = cell.Report()
		return err
	})
	if err == nil {
		c.JSON(http.StatusOK, reply)
	}
	return err
}

type profileList struct {
	Default  string           `json:"default"`
	Profiles []profileSummary `json:"profiles"`
}

type profileSummary struct {
	Name        string         `json:"name"`
	Title       string         `json:"title"`
	Description string         `json:"description"`
	Fields      []profileField `json:"fields"`
}

type profileField struct {
	Name        string                  `json:"name"`
	Kind        profile.Kind            `json:"kind"`
	Columns     []string                `json:"columns"`
	MARC        []string                `json:"marc"`
	Authorities []authorities.Authority `json:"authorities"`
	Separator   string                  `json:"separator,omitempty"`
	Required    bool                    `json:"required"`
	Repeatable  bool                    `json:"repeatable"`
	Values      []string                `json:"values,omitempty"`
}

func listProfiles(c *gin.Context) {
	list := profileList{Default: profile.Default}
	for _, p := range profile.Builtins() {
		summary := profileSummary{Name: p.Name, Title: p.Title, Description: p.Description}
		for _, f := range p.Fields {
			summary.Fields = append(summary.Fields, profileField{
				Name: f.Name, Kind: f.Kind, Columns: append([]string{}, f.Columns...), MARC: append([]string{}, f.MARC...),
				Authorities: append([]authorities.Authority{}, f.Authorities...),
				Separator:   f.Separator, Required: f.Required, Repeatable: !f.Single, Values: f.Values,
			})
		}
		list.Profiles = append(list.Profiles, summary)
	}
	c.JSON(http.StatusOK, list)
}

func (s server) profileSource(c *gin.Context) {
	text, err := profile.Source(c.Param("name"))
	if err != nil {
		s.Fail(c, service.StatusError{Status: http.StatusNotFound, Err: err})
		return
	}
	c.Data(http.StatusOK, "text/yaml; charset=utf-8", text)
}
