package openrefine

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"authrecon/authorities"
	"authrecon/reconcile"
)

// wireQuery is one query of a batch. Its type_strict is not read: the protocol
// leaves it undefined, and OpenRefine always sends the same value.
type wireQuery struct {
	Query      wireValue  `json:"query"`
	Type       wireValues `json:"type"`
	Limit      wireValue  `json:"limit"`
	Properties []struct {
		ID     string     `json:"pid"`
		Values wireValues `json:"v"`
	} `json:"properties"`
}

// wireValue is a cell: a string, number or boolean, or an entity with an id and a name.
type wireValue struct {
	text, entityName string
}

func (v *wireValue) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '"':
		if bytes.IndexByte(data, '\\') < 0 && utf8.Valid(data) {
			v.text = string(data[1 : len(data)-1])
			return nil
		}
		return json.Unmarshal(data, &v.text)
	case '{':
		var entity struct{ ID, Name string }
		err := json.Unmarshal(data, &entity)
		v.text, v.entityName = entity.ID, entity.Name
		return err
	case '[':
		return errors.New("a list stands where one value belongs")
	case 'n':
		return nil
	}
	v.text = string(data)
	// Java writes a whole number from a spreadsheet as 1835.0 or 5.0566653E7.
	if n, err := strconv.ParseFloat(v.text, 64); err == nil && n == math.Trunc(n) && math.Abs(n) < 1<<53 {
		v.text = strconv.FormatInt(int64(n), 10)
	}
	return nil
}

// wireValues is one value or a list of them.
type wireValues []wireValue

func (vs *wireValues) UnmarshalJSON(data []byte) error {
	if data[0] == '[' {
		return json.Unmarshal(data, (*[]wireValue)(vs))
	}
	*vs = make(wireValues, 1)
	return (*vs)[0].UnmarshalJSON(data)
}

// MaxQueryValues bounds the types and property values of one query.
const MaxQueryValues = 100

// AskedQuery is a query with what could not be understood of it.
type AskedQuery struct {
	reconcile.Query
	// unknownType is set if types were given and none is ours. Such a query still
	// gets candidates, lest it look like "no match", but none is matched.
	unknownType bool
	warnings    []string
}

// ReadQuery returns an error for a query that cannot be used at all.
func ReadQuery(data []byte, scope []authorities.Authority) (AskedQuery, error) {
	var wire wireQuery
	if json.Unmarshal(data, &wire) != nil {
		return AskedQuery{}, errors.New(`a query must look like {"query":"Mark Twain","type":"person","properties":[{"pid":"birth","v":"1835"}]}`)
	}
	if len(wire.Query.text) > reconcile.MaxQueryBytes {
		return AskedQuery{}, reconcile.ErrTooLong
	}
	values := len(wire.Type)
	for _, p := range wire.Properties {
		values += len(p.Values)
	}
	if values > MaxQueryValues {
		return AskedQuery{}, fmt.Errorf("a query may have at most %d types and property values", MaxQueryValues)
	}
	q := AskedQuery{Query: reconcile.Query{Text: wire.Query.text, Authorities: scope}}
	if limit, err := strconv.ParseFloat(wire.Limit.text, 64); err == nil && limit >= 1 {
		q.Limit = int(min(limit, reconcile.MaxLimit))
	}
	q.setTypes(wire.Type)
	for _, p := range wire.Properties {
		for _, v := range p.Values {
			q.setValue(p.ID, v)
		}
	}
	if strings.TrimSpace(q.Text) == "" && len(q.IDs) == 0 {
		return AskedQuery{}, errors.New("the query has neither text nor an identifier")
	}
	return q, nil
}

func (q *AskedQuery) setTypes(types wireValues) {
	for _, v := range types {
		if strings.TrimSpace(v.text) == "" {
			continue
		}
		t, err := authorities.ParseType(v.text)
		if err != nil {
			q.warnings = append(q.warnings, fmt.Sprintf("ignored the unknown type %.60q", v.text))
			continue
		}
		q.Types = append(q.Types, t)
	}
	q.unknownType = len(q.Types) == 0 && len(q.warnings) > 0
}

func (q *AskedQuery) setValue(property string, v wireValue) {
	// Of a reconciled cell, the name holds a year or words, and the id an identifier.
	if v.entityName != "" && slices.Contains([]string{"year", "birth", "death", "title", "with", "role"}, property) {
		v.text = v.entityName
	}
	if strings.TrimSpace(v.text) == "" {
		return
	}
	if len(v.text) > reconcile.MaxQueryBytes && property != "title" && property != "with" || !q.SetProperty(property, v.text) {
		q.warnings = append(q.warnings, fmt.Sprintf("ignored the property %.60q with the value %.60q", property, v.text))
	}
}
