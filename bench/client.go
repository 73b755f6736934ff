package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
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

type wireQuery struct {
	Query      string         `json:"query"`
	Properties []wireProperty `json:"properties,omitempty"`
}

type wireProperty struct {
	ID    string `json:"pid"`
	Value string `json:"v"`
}

// formOf is a batch as it is posted. The queries have no type.
func formOf(batch []query) (string, error) {
	queries := map[string]wireQuery{}
	for i, q := range batch {
		properties := slices.DeleteFunc([]wireProperty{{"year", q.year}, {"title", q.title}}, func(p wireProperty) bool { return p.Value == "" })
		queries["q"+strconv.Itoa(i)] = wireQuery{q.text, properties}
	}
	text, err := json.Marshal(queries)
	return "queries=" + url.QueryEscape(string(text)), err
}

// ask times one batch, from the request's first byte to the answer's last. The client's own work on JSON is not counted.
func (c client) ask(ctx context.Context, path string, batch []query) (answer []byte, took time.Duration, err error) {
	form, err := formOf(batch)
	if err != nil {
		return nil, 0, err
	}
	began := time.Now()
	answer, err = c.send(ctx, http.MethodPost, path, form)
	return answer, time.Since(began), err
}

const batchSize = 50

// reconcileAll sends the queries one batch at a time. It gives the candidates of each, and how many were answered in a second.
func (c client) reconcileAll(ctx context.Context, path string, queries []query) (found [][]candidate, rate float64, err error) {
	var bodies [][]byte
	var total time.Duration
	for batch := range slices.Chunk(queries, batchSize) {
		body, took, err := c.ask(ctx, path, batch)
		if err != nil {
			return nil, 0, err
		}
		bodies, total = append(bodies, body), total+took
	}
	for _, body := range bodies {
		var answers map[string]struct {
			Result []candidate `json:"result"`
		}
		if err := json.Unmarshal(body, &answers); err != nil {
			return nil, 0, err
		}
		for i := range len(answers) {
			found = append(found, answers["q"+strconv.Itoa(i)].Result)
		}
	}
	return found, float64(len(queries)) / total.Seconds(), nil
}

// heading is that of a record, or "" if the id is.
func (c client) heading(ctx context.Context, id string) (string, error) {
	if id == "" {
		return "", nil
	}
	var record struct {
		Label string `json:"label"`
	}
	body, err := c.get(ctx, "/v1/records/"+url.PathEscape(id))
	if err == nil {
		err = json.Unmarshal(body, &record)
	}
	return record.Label, err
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
