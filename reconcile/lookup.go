package reconcile

import (
	"context"
	"encoding/hex"
	"strings"
	"unicode/utf8"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile/internal/retrieve"
)

// In the id of a composed string, a part without a record is one of these
// letters and then its text in hexadecimal, so that the id alone gives the string back.
const (
	validText   = "v"
	invalidText = "x"
)

func composedEntity(a authorities.Authority, parts []Part) Entity {
	ids, texts := make([]string, len(parts)), make([]string, len(parts))
	for i, p := range parts {
		switch texts[i] = p.Text; {
		case p.Record != nil:
			ids[i] = p.Record.ID
		case p.Valid:
			ids[i] = validText + hex.EncodeToString([]byte(p.Text))
		default:
			ids[i] = invalidText + hex.EncodeToString([]byte(p.Text))
		}
	}
	separator := "--"
	if a == authorities.FAST {
		separator = "; "
	}
	return Entity{ID: strings.Join(ids, "_"), Heading: strings.Join(texts, separator), Authority: a, Type: authorities.Topic, Parts: parts}
}

// Lookup returns what a candidate's id stands for, or nil if nothing does.
func Lookup(view *index.View, id string) (*Entity, error) {
	x := retrieve.NewIndex(context.Background(), view)
	if r := x.Record(id); r != nil {
		e := entityOf(r)
		return &e, nil
	}
	ids := strings.Split(id, "_")
	if len(ids) < 2 || len(ids) > maxParts {
		return nil, x.Err()
	}
	a := authorities.LCSH
	if strings.Contains(id, "fst") {
		a = authorities.FAST
	}
	parts, records := make([]Part, len(ids)), 0
	for i := range ids {
		var ok bool
		if parts[i], ok = partByID(x, ids[i]); !ok {
			return nil, x.Err()
		}
		if r := parts[i].Record; r != nil && (i == 0 || a == authorities.FAST) {
			parts[i], records = mainPart(r), records+1
		}
		if a == authorities.FAST {
			parts[i].Role = MainHeading
		}
	}
	if records == 0 || x.Err() != nil {
		return nil, x.Err()
	}
	e := composedEntity(a, parts)
	return &e, nil
}

func partByID(x *retrieve.Index, id string) (Part, bool) {
	if r := x.Record(id); r != nil {
		return partOf(x, r), true
	}
	if !strings.HasPrefix(id, validText) && !strings.HasPrefix(id, invalidText) {
		return Part{}, false
	}
	text, err := hex.DecodeString(id[1:])
	part := recordlessPart(string(text))
	part.Valid = strings.HasPrefix(id, validText)
	return part, err == nil && len(text) > 0 && utf8.Valid(text)
}
