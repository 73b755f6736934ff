package openrefine

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"net/http"
	"net/url"
	"path"
	"strings"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/wire"
)

//go:embed preview.html
var previewMarkup string

var previewTemplates = template.Must(template.New("preview").Parse(previewMarkup))

// cardSize is the number of items that a card shows of each list.
type cardSize int

const (
	flyoutSize   cardSize = 3
	previewSize  cardSize = 6
	fullPageSize cardSize = 1000
)

// previewCard is what a preview, a flyout or a record's page shows, the most telling first.
type previewCard struct {
	Heading, ID, URI, Authority, Type string
	Flags                             []previewFlag
	Rows                              []previewRow
	Attributions                      []string
	Sample, FullPage                  bool
}

type previewFlag struct{ Name, Detail string }

type previewRow struct {
	Label string
	Items []previewItem
	// More items were left out.
	More int
}

type previewItem struct{ Text, URL, Note string }

func previewFlags(r *authorities.Record) []previewFlag {
	var flags []previewFlag
	if r.Cancelled {
		flags = append(flags, previewFlag{"Cancelled", cmp.Or(r.Note, "This heading is no longer in use.")})
	}
	if r.Undifferentiated {
		flags = append(flags, previewFlag{"Undifferentiated", "This record covers several people of the same name."})
	}
	if r.Reference {
		flags = append(flags, previewFlag{"Reference", cmp.Or(r.Note, "This is no heading; it only points to others.")})
	}
	if r.NotSubject {
		flags = append(flags, previewFlag{"Not for subjects", cmp.Or(r.Note, "This name may not be used as a subject.")})
	}
	if r.SubdivisionOnly {
		flags = append(flags, previewFlag{"Subdivision", "This term follows a heading and cannot stand alone."})
	}
	return flags
}

// cardMaker fills a card's rows.
type cardMaker struct {
	*wire.Facts
	card previewCard
	size int
	view *index.View
	// pageOf is the address of a record's page.
	pageOf func(id string) string
}

// cardOf returns nil if the route's id stands for nothing.
func (s server) cardOf(c *gin.Context, e endpoint, size cardSize) (*previewCard, error) {
	entity, err := wire.Entity(e.view, e.authority, idOf(c))
	if entity == nil {
		return nil, err
	}
	m := cardMaker{view: e.view, Facts: wire.FactsOf(e.view, entity), size: int(size), pageOf: func(id string) string {
		return s.WithKey(s.BaseURL(c) + "/reconcile/view/" + url.PathEscape(id))
	}}
	m.card = previewCard{
		Heading: entity.Heading, URI: m.Stored.URI(), Authority: entity.Authority.Title(), Type: entity.Type.Label(),
		Flags: previewFlags(m.Stored), Sample: e.view.Sample(), FullPage: size == fullPageSize,
	}
	if entity.Record == nil {
		m.describeComposed()
	} else {
		m.describeRecord()
	}
	m.addAttributions()
	return &m.card, m.Err
}

func (m *cardMaker) describeRecord() {
	r := m.Stored
	m.card.ID = r.ID
	m.addRecords("Replaced by", r.Successors)
	birth, death := m.LifeDates()
	var dates []string
	if birth != "" {
		dates = append(dates, "born "+birth)
	}
	if death != "" {
		dates = append(dates, "died "+death)
	}
	m.addTexts("Dates", strings.Join(dates, ", "))
	m.addTexts("Fuller form", r.FullerForm)
	m.addTexts("Occupation", m.Occupations()...)
	m.addTexts("Works", m.Works()...)
	m.addTexts("Found in", r.Citation)
	m.addTexts("Earlier forms", r.EarlierForms...)
	m.addTexts("Variants", r.Variants...)
	m.addRecords("Broader", r.Broader)
	m.addRecords("Narrower", r.Narrower)
	m.addRecords("See also", r.Related)
	m.addLinks()
	if m.card.FullPage {
		m.addTexts("MARC", r.MARC)
	}
}

func (m *cardMaker) describeComposed() {
	m.card.Flags = []previewFlag{{"Composed string", "It is made of the parts below, and has no record or URI of its own."}}
	parts := make([]previewItem, len(m.Parts))
	for i, part := range m.Parts {
		parts[i].Text = part.Text
		if part.Record != nil {
			parts[i].URL = m.pageOf(part.Record.ID)
		}
		if !part.Valid {
			parts[i].Note = "not confirmed"
		}
	}
	m.card.Rows = append(m.card.Rows, previewRow{Label: "Parts", Items: parts})
	m.addLinks()
}

// addLinks shows every link, whatever the card's size.
func (m *cardMaker) addLinks() {
	links := m.Links()
	var items []previewItem
	add := func(scheme string, uris []string) {
		for _, uri := range uris {
			if uri != m.card.URI {
				items = append(items, previewItem{Text: scheme + " " + path.Base(uri), URL: uri})
			}
		}
	}
	for _, lccn := range links.LCCN {
		link, _ := authorities.ParseID(lccn)
		add("LC", []string{link.URI()})
	}
	add("VIAF", links.VIAF)
	if links.VIAFLookup != "" {
		items = append(items, previewItem{"VIAF look-up", links.VIAFLookup, "by LCCN; no cluster is known"})
	}
	add("FAST", m.FAST())
	add("Wikidata", links.Wikidata)
	add("ISNI", links.ISNI)
	add("ORCID", links.ORCID)
	for _, number := range links.OCLC {
		items = append(items, previewItem{Text: "OCLC " + number})
	}
	m.addRow("Links", items, len(items))
}

// addAttributions credits each authority that the card draws on, if only for a link.
func (m *cardMaker) addAttributions() {
	for _, snapshot := range m.view.Snapshots() {
		a := snapshot.Authority()
		shown := a == m.Authority || a == authorities.FAST && len(m.FAST()) > 0 || a == authorities.VIAF && len(m.Links().VIAF) > 0
		if shown && a.Attribution() != "" {
			m.card.Attributions = append(m.card.Attributions, a.Attribution())
		}
	}
}

func (m *cardMaker) addTexts(label string, texts ...string) {
	values := textValues(texts...)
	m.addValues(label, values[:min(len(values), m.size)], len(values))
}

func (m *cardMaker) addRecords(label string, ids []string) {
	m.addValues(label, entityValues(m.Facts, ids[:min(len(ids), m.size)]), len(ids))
}

func (m *cardMaker) addValues(label string, values []extensionValue, total int) {
	items := make([]previewItem, len(values))
	for i, v := range values {
		if items[i].Text = v.Text; v.ID != "" {
			items[i] = previewItem{Text: v.Name, URL: m.pageOf(v.ID)}
		}
	}
	m.addRow(label, items, total)
}

func (m *cardMaker) addRow(label string, items []previewItem, total int) {
	if len(items) > 0 {
		m.card.Rows = append(m.card.Rows, previewRow{label, items, total - len(items)})
	}
}

// previewPage has no script and may be framed: OpenRefine shows it in a sandbox.
func (s server) previewPage(size cardSize) func(*gin.Context, endpoint) error {
	return func(c *gin.Context, e endpoint) error {
		card, err := s.cardOf(c, e, size)
		if err != nil {
			return err
		}
		status := http.StatusOK
		if card == nil {
			status = http.StatusNotFound
			card = &previewCard{Heading: "No such record", Sample: e.view.Sample(), FullPage: size == fullPageSize,
				Flags: []previewFlag{{"Not found", fmt.Sprintf("No loaded authority has the id %.80q.", idOf(c))}}}
		}
		var page bytes.Buffer
		if err := previewTemplates.ExecuteTemplate(&page, "page", card); err != nil {
			return err
		}
		c.Header("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'")
		c.Header("Cache-Control", "no-store")
		c.Data(status, "text/html; charset=utf-8", page.Bytes())
		return nil
	}
}

func (s server) entityFlyout(c *gin.Context, e endpoint) error {
	card, err := s.cardOf(c, e, flyoutSize)
	if err != nil {
		return err
	}
	if card == nil {
		return service.StatusError{Status: http.StatusNotFound, Err: fmt.Errorf("no loaded authority has the id %.80q", idOf(c))}
	}
	var fragment strings.Builder
	if err := previewTemplates.ExecuteTemplate(&fragment, "card", card); err != nil {
		return err
	}
	c.Header("Cache-Control", "no-store")
	return service.ReplyJSONP(c, ProtocolFlyout{idOf(c), fragment.String()})
}
