package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
)

// client is the address of a server that this program started.
type client string

type candidate struct {
	Name  string `json:"name"`
	Match bool   `json:"match"`
}

func (c client) send(ctx context.Context, method, path, form string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, method, string(c)+path, strings.NewReader(form))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	reply, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer reply.Body.Close() //nolint:errcheck // only read
	body, err := io.ReadAll(reply.Body)
	if err == nil && reply.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s: %s", path, reply.Status, body)
	}
	return body, err
}

func (c client) get(ctx context.Context, path string) ([]byte, error) {
	return c.send(ctx, http.MethodGet, path, "")
}

// reconcile sends one batch, untyped and to all authorities, and returns each query's candidates.
func (c client) reconcile(ctx context.Context, batch []query) ([][]candidate, error) {
	type wireQuery struct {
		Query string `json:"query"`
	}
	queries := map[string]wireQuery{}
	for i, q := range batch {
		queries["q"+strconv.Itoa(i)] = wireQuery{q.text}
	}
	text, err := json.Marshal(queries)
	if err != nil {
		return nil, err
	}
	body, err := c.send(ctx, http.MethodPost, "/reconcile", "queries="+url.QueryEscape(string(text)))
	if err != nil {
		return nil, err
	}
	var answers map[string]struct {
		Result []candidate `json:"result"`
	}
	err = json.Unmarshal(body, &answers)
	found := make([][]candidate, len(batch))
	for i := range found {
		found[i] = answers["q"+strconv.Itoa(i)].Result
	}
	return found, err
}

// metric reads one of the server's gauges.
func (c client) metric(ctx context.Context, name string) (float64, error) {
	body, err := c.get(ctx, "/metrics")
	if err != nil {
		return 0, err
	}
	_, rest, _ := strings.Cut(string(body), "\n"+name+" ")
	value, _, _ := strings.Cut(rest, "\n")
	return strconv.ParseFloat(value, 64)
}
