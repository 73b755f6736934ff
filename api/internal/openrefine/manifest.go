package openrefine

import (
	"cmp"
	"net/http"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/internal/vocabulary"
)

// ServiceManifest is what OpenRefine reads when the service is added.
type ServiceManifest struct {
	Versions        []string         `json:"versions"`
	Name            string           `json:"name"`
	IdentifierSpace string           `json:"identifierSpace"`
	SchemaSpace     string           `json:"schemaSpace"`
	Documentation   string           `json:"documentation"`
	ServiceVersion  string           `json:"serviceVersion,omitempty"`
	Authentication  *manifestKey     `json:"authentication,omitempty"`
	BatchSize       int              `json:"batchSize"`
	DefaultTypes    []IDAndName      `json:"defaultTypes"`
	View            manifestPage     `json:"view"`
	Preview         manifestPage     `json:"preview"`
	Suggest         manifestSuggests `json:"suggest"`
	Extend          manifestExtend   `json:"extend"`
}

type manifestKey struct {
	Type string `json:"type"`
	Name string `json:"name"`
	In   string `json:"in"`
}

type manifestPage struct {
	URL    string `json:"url"`
	Width  int    `json:"width,omitempty"`
	Height int    `json:"height,omitempty"`
}

// manifestSuggests has all three, or some of OpenRefine's search boxes would ask Freebase.
type manifestSuggests struct {
	Entity   ManifestService `json:"entity"`
	Type     ManifestService `json:"type"`
	Property ManifestService `json:"property"`
}

// ManifestService is the address of a sub-service.
type ManifestService struct {
	URL    string `json:"service_url"`
	Path   string `json:"service_path"`
	Flyout string `json:"flyout_service_path,omitempty"`
}

type manifestExtend struct {
	Propose  ManifestService   `json:"propose_properties"`
	Settings []manifestSetting `json:"property_settings"`
}

type manifestSetting struct {
	Name     string `json:"name"`
	Label    string `json:"label"`
	Type     string `json:"type"`
	Default  string `json:"default"`
	HelpText string `json:"help_text"`
}

// manifestOf describes the endpoint. OpenRefine stores it once and for all, and its
// browser follows these addresses without the service's query, so each carries the key.
// View does not, because OpenRefine also writes it into cells, which users export and publish.
func (s server) manifestOf(c *gin.Context, e endpoint) ServiceManifest {
	root := s.BaseURL(c) + e.path()
	suggest := func(kind, flyout string) ManifestService {
		return ManifestService{root, s.WithKey("/suggest/" + kind), s.WithKey(flyout + "/${id}")}
	}
	m := ServiceManifest{
		Versions:        []string{"0.1", "0.2"},
		Name:            e.serviceName(),
		IdentifierSpace: cmp.Or(e.publishersSpace(), root+"/view/"),
		SchemaSpace:     "urn:authrecon:schema",
		Documentation:   s.WithKey(s.BaseURL(c) + "/"),
		ServiceVersion:  s.Options.Version,
		BatchSize:       service.MaxBatch,
		DefaultTypes:    e.defaultTypes(),
		View:            manifestPage{URL: cmp.Or(e.publishersSpace(), root+"/view/") + "{{id}}"},
		Preview:         manifestPage{s.WithKey(root + "/preview/{{id}}"), 460, 320},
		Suggest: manifestSuggests{
			suggest("entity", "/flyout"), suggest("type", "/flyout/type"), suggest("property", "/flyout/property"),
		},
		Extend: manifestExtend{
			Propose: ManifestService{URL: root, Path: s.WithKey("/extend/propose")},
			Settings: []manifestSetting{{
				Name: "separator", Label: "Join values with", Type: "text",
				HelpText: "Puts all of a record's values in one cell. Leave it empty for the usual form.",
			}},
		},
	}
	if s.Options.APIKey != "" {
		m.Authentication = &manifestKey{Type: "apiKey", Name: service.KeyParameter, In: "query"}
	}
	return m
}

// publishersSpace is what stands before an id in the publisher's URIs, or "" unless the endpoint is one publisher's.
func (e endpoint) publishersSpace() string {
	if s := e.view.Snapshot(e.authority); s != nil && s.Manifest().IsList() {
		return ""
	}
	return authorities.Link{Scheme: authorities.Scheme(e.authority)}.URI()
}

// leadToPublisher answers a link from OpenRefine that has no API key. It goes by the id alone, and so gives away nothing that is loaded.
func leadToPublisher(c *gin.Context) bool {
	link, ok := authorities.ParseID(idOf(c))
	if ok = ok && link.URI() != ""; ok {
		c.Redirect(http.StatusFound, link.URI())
	}
	return ok
}

func (e endpoint) serviceName() string {
	name := "authrecon: all authorities"
	if e.authority != "" {
		name = "authrecon: " + e.authority.Title()
	}
	if e.view.Sample() {
		name += " (starter sample only; run authrecon fetch for the real files)"
	}
	return name
}

// defaultTypes are the groups and, for one authority, only the types that it holds.
func (e endpoint) defaultTypes() []IDAndName {
	snapshot := e.view.Snapshot(e.authority)
	var types []IDAndName
	for _, t := range authorities.Types() {
		if snapshot == nil || t == authorities.Subject || snapshot.Manifest().Types[t] > 0 || t == authorities.Name && vocabulary.Of(e.authority).Names {
			types = append(types, WireType(t))
		}
	}
	return types
}
