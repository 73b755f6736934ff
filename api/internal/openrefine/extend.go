package openrefine

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"html"
	"net/http"
	"slices"
	"strings"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/internal/wire"
)

const (
	// MaxExtensionColumns may be asked for at once.
	MaxExtensionColumns = 100
	// joinedSuffix on a property's id asks for its values in one cell: OpenRefine adds a row for each.
	joinedSuffix     = "_joined"
	joinedSeparator  = " | "
	maxSeparatorSize = 20
)

type extensionRequest struct {
	IDs        []wireValue `json:"ids"`
	Properties []struct {
		ID       string `json:"id"`
		Settings struct {
			Separator string `json:"separator"`
		} `json:"settings"`
	} `json:"properties"`
}

// ExtensionTable answers a request for more columns.
type ExtensionTable struct {
	Meta []extensionColumn       `json:"meta"`
	Rows map[string]extensionRow `json:"rows"`
}

// extensionRow has a list for every column, never nil: OpenRefine shifts values left into a gap.
type extensionRow map[string][]extensionValue

type extensionColumn struct {
	ID string `json:"id"`
	// Name is inserted as HTML by OpenRefine.
	Name string     `json:"name"`
	Type *IDAndName `json:"type,omitempty"`

	read      extensionReader // nil for an unknown property
	separator string
}

// extensionValue is text or an entity. Numbers go as text, because OpenRefine's integers have 32 bits.
type extensionValue struct {
	Text string `json:"str,omitempty"`
	ID   string `json:"id,omitempty"`
	Name string `json:"name,omitempty"`
}

func (s server) extend(ctx context.Context, e endpoint, text string) (ExtensionTable, error) {
	var request extensionRequest
	if err := json.Unmarshal([]byte(text), &request); err != nil || request.IDs == nil || request.Properties == nil {
		return ExtensionTable{}, unreadableField("extend", `{"ids":["n79021164"],"properties":[{"id":"uri"}]}`, err)
	}
	if len(request.IDs) > service.MaxBatch || len(request.Properties) > MaxExtensionColumns {
		return ExtensionTable{}, service.StatusError{Status: http.StatusRequestEntityTooLarge, Err: fmt.Errorf("send at most %d ids and %d properties at a time", service.MaxBatch, MaxExtensionColumns)}
	}
	table := ExtensionTable{Meta: []extensionColumn{}, Rows: map[string]extensionRow{}}
	for _, p := range request.Properties {
		if len(p.Settings.Separator) > maxSeparatorSize || len(p.ID) > MaxPropertyIDBytes {
			return ExtensionTable{}, service.StatusError{Status: http.StatusBadRequest, Err: fmt.Errorf("a separator may have %d bytes, and a property's id %d", maxSeparatorSize, MaxPropertyIDBytes)}
		}
		table.Meta = append(table.Meta, newExtensionColumn(p.ID, p.Settings.Separator))
	}
	rows := make([]extensionRow, len(request.IDs))
	err := s.OverCores(ctx, len(rows), func(_ context.Context, i int) (err error) {
		rows[i], err = e.extendRow(request.IDs[i].text, table.Meta)
		return err
	})
	for i, id := range request.IDs {
		table.Rows[id.text] = rows[i]
	}
	return table, err
}

// MaxPropertyIDBytes bounds what is echoed in every row.
const MaxPropertyIDBytes = 200

func newExtensionColumn(id, separator string) extensionColumn {
	base, joined := strings.CutSuffix(strings.ToLower(strings.TrimSpace(id)), joinedSuffix)
	i := slices.IndexFunc(extensionProperties, func(p extensionProperty) bool { return p.id == base })
	if i < 0 {
		// OpenRefine swallows errors here. The column's name is the only way to tell the user.
		return extensionColumn{ID: id, Name: html.EscapeString(id) + " (no such property)"}
	}
	p := extensionProperties[i]
	column := extensionColumn{ID: id, Name: p.name, read: p.read, separator: separator}
	if joined {
		column.Name, column.separator = p.joinedName(), cmp.Or(separator, joinedSeparator)
	}
	if p.holds == manyEntities && column.separator == "" {
		column.Type = new(WireType(authorities.Subject))
	}
	return column
}

// extendRow gives empty lists for an id that stands for nothing.
func (e endpoint) extendRow(id string, columns []extensionColumn) (extensionRow, error) {
	entity, err := wire.Entity(e.view, e.authority, id)
	if err != nil {
		return nil, err
	}
	var facts *wire.Facts
	if entity != nil {
		facts = wire.FactsOf(e.view, entity)
	}
	row := make(extensionRow, len(columns))
	for _, column := range columns {
		var values []extensionValue
		if facts != nil && column.read != nil {
			values = column.read(facts)
			if facts.Err != nil {
				return nil, facts.Err
			}
		}
		if column.separator != "" {
			values = textValues(joinValues(values, column.separator))
		}
		row[column.ID] = append([]extensionValue{}, values...)
	}
	return row, nil
}

func joinValues(values []extensionValue, separator string) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = cmp.Or(v.Text, v.Name)
	}
	return strings.Join(texts, separator)
}

type propertyProposal struct {
	Type       string      `json:"type"`
	Limit      int         `json:"limit,omitempty"`
	Properties []IDAndName `json:"properties"`
}

func proposeProperties(c *gin.Context, _ endpoint) error {
	// OpenRefine appends "?type=" even to an address that ends in the API key.
	c.Request.URL.RawQuery = strings.ReplaceAll(c.Request.URL.RawQuery, "?", "&")
	query := c.Request.URL.Query()
	t, _ := authorities.ParseType(query.Get("type")) // an untyped column is offered everything
	proposal := propertyProposal{query.Get("type"), service.ProtocolNumber(query.Get("limit")), OfferedProperties(t)}
	if proposal.Limit > 0 {
		proposal.Properties = proposal.Properties[:min(proposal.Limit, len(proposal.Properties))]
	}
	return service.ReplyJSONP(c, proposal)
}

// OfferedProperties lists what a column of this type can have, then the joined forms.
func OfferedProperties(t authorities.Type) []IDAndName {
	personal := t == "" || t == authorities.Person || t == authorities.Name || t == authorities.Subject
	var plain, joined []IDAndName
	for _, p := range extensionProperties {
		if p.personal && !personal {
			continue
		}
		plain = append(plain, IDAndName{p.id, p.name})
		if p.holds != oneText {
			joined = append(joined, IDAndName{p.id + joinedSuffix, p.joinedName()})
		}
	}
	return append(plain, joined...)
}
