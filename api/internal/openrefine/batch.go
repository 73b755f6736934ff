package openrefine

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile"
)

// QueryResult answers one query. Result is never nil: OpenRefine mishandles null.
type QueryResult struct {
	Result []wireCandidate `json:"result"`
	// Error says why the query could not be used, and Warning what was ignored of it.
	Error   string `json:"error,omitempty"`
	Warning string `json:"warning,omitempty"`
}

type wireCandidate struct {
	ID string `json:"id"`
	// Name replaces the cell's text on export, so it is the bare heading.
	Name        string        `json:"name"`
	Description string        `json:"description,omitempty"`
	Score       float64       `json:"score"`
	Probability float64       `json:"probability"`
	Match       bool          `json:"match"`
	Type        []IDAndName   `json:"type"`
	Features    []wireFeature `json:"features,omitempty"`
}

type wireFeature struct {
	ID     string  `json:"id"`
	Value  float64 `json:"value"`
	Weight float64 `json:"weight"`
}

// IDAndName is the protocol's form for a type or a property.
type IDAndName struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

// WireType is a type as the protocol gives it.
func WireType(t authorities.Type) IDAndName { return IDAndName{string(t), t.Label()} }

// wireTypesOf puts a group first. OpenRefine guesses a type from ten cells and makes
// the first its filter, and "person" would then hide every body further down the column.
func wireTypesOf(e reconcile.Entity) []IDAndName {
	name, subject := WireType(authorities.Name), WireType(authorities.Subject)
	isName := e.Record != nil && authorities.Name.Admits(e.Record)
	switch {
	case e.Type == "" && !vocabulary.Of(e.Authority).Subjects:
		return []IDAndName{name, subject}
	case e.Type == "":
		return []IDAndName{subject}
	case !isName:
		return []IDAndName{subject, WireType(e.Type)}
	case e.Type == authorities.Place:
		return []IDAndName{subject, WireType(e.Type), name}
	}
	return []IDAndName{name, WireType(e.Type), subject}
}

// answerBatch gives an object in JSON with a QueryResult under each query's key.
// It fails as a whole if any query fails for a reason that is not its own.
func (s server) answerBatch(ctx context.Context, e endpoint, batch string) ([]byte, error) {
	var queries map[string]json.RawMessage
	if err := json.Unmarshal([]byte(batch), &queries); err != nil || queries == nil {
		return nil, unreadableField("queries", `{"q0":{"query":"Mark Twain"}}`, err)
	}
	if len(queries) > service.MaxBatch {
		return nil, service.StatusError{Status: http.StatusRequestEntityTooLarge, Err: fmt.Errorf("the batch has %d queries; send at most %d at a time", len(queries), service.MaxBatch)}
	}
	keys := slices.Sorted(maps.Keys(queries))
	results, members := make([]QueryResult, len(keys)), make([][]byte, len(keys))
	matcher := reconcile.New(e.view, s.Options.Policy)
	// Each core also writes its own answers, which would otherwise wait for one.
	err := s.OverCores(ctx, len(keys), func(ctx context.Context, i int) (err error) {
		if results[i], err = answerQuery(ctx, matcher, e.scope(), queries[keys[i]]); err != nil {
			return err
		}
		alone, err := json.Marshal(map[string]*QueryResult{keys[i]: &results[i]})
		if err == nil {
			members[i] = alone[len("{") : len(alone)-len("}")]
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, r := range results {
		s.CountQuery(r.Error != "", len(r.Result) > 0, len(r.Result) > 0 && r.Result[0].Match)
	}
	return slices.Concat([]byte("{"), bytes.Join(members, []byte(",")), []byte("}")), nil
}

func answerQuery(ctx context.Context, matcher *reconcile.Matcher, scope []authorities.Authority, data []byte) (QueryResult, error) {
	q, unusable := ReadQuery(data, scope)
	if unusable != nil {
		return QueryResult{Result: []wireCandidate{}, Error: unusable.Error()}, nil //nolint:nilerr // one bad cell must not fail its batch
	}
	candidates, err := matcher.Match(ctx, q.Query)
	if err != nil {
		return QueryResult{}, err
	}
	answer := QueryResult{Result: make([]wireCandidate, len(candidates)), Warning: strings.Join(q.warnings, "; ")}
	for i, c := range candidates {
		features := make([]wireFeature, len(c.Features))
		for j, f := range c.Features {
			features[j] = wireFeature{f.ID, f.Value, f.Weight}
		}
		answer.Result[i] = wireCandidate{
			ID: c.ID, Name: c.Heading, Description: c.Reason, Score: c.Score, Probability: c.Probability,
			Match: c.Match && !q.unknownType, Type: wireTypesOf(c.Entity), Features: features,
		}
	}
	return answer, nil
}
