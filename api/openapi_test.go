package api

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"authrecon/api/internal/native"
	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/reconcile"
)

// openAPIOutline is what the tests read of the description.
type openAPIOutline struct {
	Paths map[string]map[string]struct {
		Parameters []struct{ Name string }
	}
	Components struct {
		Schemas map[string]struct {
			Enum       []authorities.Type
			Properties map[string]json.RawMessage
		}
	}
}

func TestOpenAPI_DescribesTheRoutes(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	outline := decodeReply[openAPIOutline](ts.get("/openapi.json"))
	var described, served []string
	for path, operations := range outline.Paths {
		for method := range operations {
			described = append(described, strings.ToUpper(method)+" "+path)
		}
	}
	parameter := regexp.MustCompile(`[:*](\w+)`)
	for _, route := range ts.service.Engine.Routes() {
		if strings.HasPrefix(route.Path, "/v1/") {
			served = append(served, route.Method+" "+parameter.ReplaceAllString(route.Path, "{$1}"))
		}
	}
	slices.Sort(described)
	slices.Sort(served)
	if diff := cmp.Diff(served, described); diff != "" {
		t.Errorf("routes (-served +described):\n%s", diff)
	}

	for _, p := range reconcile.Properties() {
		if !slices.Contains(outline.Paths["/v1/match"]["get"].Parameters, struct{ Name string }{p.ID}) {
			t.Errorf("/v1/match lacks the parameter %s", p.ID)
		}
	}
	schemas := outline.Components.Schemas
	if diff := cmp.Diff(authorities.Types(), append([]authorities.Type{authorities.Name, authorities.Subject}, schemas["Type"].Enum...)); diff != "" {
		t.Errorf("types (-served +described):\n%s", diff)
	}
	form := append(slices.Collect(maps.Keys(schemas["CleanForm"].Properties)), service.KeyParameter)
	if diff := cmp.Diff(slices.Sorted(slices.Values(native.CleanFields)), slices.Sorted(slices.Values(form))); diff != "" {
		t.Errorf("fields of /v1/clean (-served +described):\n%s", diff)
	}
}

// closeSchemas refuses fields that are not described. The published schemas
// allow them, so that clients outlive the addition of a field.
func closeSchemas(node any) {
	switch node := node.(type) {
	case map[string]any:
		for key, child := range node {
			// Heading is closed by the schemas that extend it.
			if schema, ok := child.(map[string]any); ok && schema["properties"] != nil && key != "Heading" {
				schema["unevaluatedProperties"] = false
			}
			closeSchemas(child)
		}
	case []any:
		for _, child := range node {
			closeSchemas(child)
		}
	}
}

// openAPIValidator checks a text against the schema at a path within the description.
func openAPIValidator(t *testing.T, ts *testServer) func(text string, path ...string) error {
	t.Helper()
	document := decodeReply[any](ts.get("/openapi.json"))
	closeSchemas(document)
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	if err := compiler.AddResource("urn:openapi", document); err != nil {
		t.Fatal(err)
	}
	return func(text string, path ...string) error {
		pointer := "urn:openapi#"
		for _, step := range path {
			pointer += "/" + strings.NewReplacer("/", "~1", "{", "%7B", "}", "%7D").Replace(step)
		}
		schema, err := compiler.Compile(pointer)
		if err != nil {
			t.Fatal(err)
		}
		value, err := jsonschema.UnmarshalJSON(strings.NewReader(text))
		if err != nil {
			return err
		}
		return schema.Validate(value)
	}
}

func TestOpenAPI_RepliesFitTheSchemas(t *testing.T) {
	ts, starter := newProtocolServer(t, Options{}), newStarterServer(t, Options{})
	validate := openAPIValidator(t, ts)
	post := func(path, body string) testReply {
		return ts.send("POST", path, strings.NewReader(body), "Content-Type", "application/json")
	}
	const export = "Title,Creator,Subject\nOne,\"Twain, Mark, 1835-1910; John Smith; Dr. Ada Roth\",Steamboats--History\nTwo,\"Roth, A.; Unknown\",Paddle ships\n"
	const cells = `{"values":["Dr. Mark Twain","ROTH, ADA; Unknown","Park Sung Hee","Anna Maria Lopez Garcia"],"field":"creator","separator":";","policy":"strict"}`
	replies := map[string][]testReply{
		"get /v1/status":   {ts.get("/v1/status"), starter.get("/v1/status")},
		"get /v1/profiles": {ts.get("/v1/profiles")},
		"post /v1/check":   {post("/v1/check", cells), post("/v1/check", `{"value":"dogs - training.","field":"subject"}`)},
		"get /v1/browse":   {ts.get("/v1/browse?q=smith")}, "get /v1/changes": {ts.get("/v1/changes")}, "post /v1/changes/file": {post("/v1/changes/file", export)},
		"post /v1/clean": {post("/v1/clean?reply=inspect", export)},
	}
	for _, q := range []string{"tven", "John+Smith", "Steamboats--Hist", "Steamboats--History--1900-1910", "Paddle+ships", "Quill", "Town+pump", "zyzzyva"} {
		for _, route := range []string{"/v1/suggest", "/v1/match"} {
			replies["get "+route] = append(replies["get "+route], ts.get(route+"?q="+q), starter.get(route+"?q="+q))
		}
	}
	for _, r := range append(protocolRecords(), &authorities.Record{ID: "sh00000002_sh00000003"}) {
		replies["get /v1/records/{id}"] = append(replies["get /v1/records/{id}"], ts.get("/v1/records/"+r.ID))
	}
	for path, operations := range decodeReply[openAPIOutline](ts.get("/openapi.json")).Paths {
		for method := range operations {
			if len(replies[method+" "+path]) == 0 && path != "/v1/profiles/{name}" {
				t.Errorf("no reply of %s %s is tested", method, path)
			}
			for _, reply := range replies[method+" "+path] {
				if err := validate(reply.want(200).Body, "paths", path, method, "responses", "200", "content", "application/json", "schema"); err != nil {
					t.Errorf("%s: %v\n%s", path, err, reply.Body)
				}
			}
		}
	}

	if got := ts.get("/v1/profiles/dublin-core").want(200).Header.Get("Content-Type"); !strings.HasPrefix(got, "text/yaml") {
		t.Errorf("a profile is %s", got)
	}
	if err := validate(cells, "components", "schemas", "CheckRequest"); err != nil {
		t.Error(err)
	}
	for line := range strings.Lines(post("/v1/clean?reply=events", export).want(200, `"summary"`, `"candidates"`, `"findings":[`).Body) {
		if err := validate(line, "components", "schemas", "CleanEvent"); err != nil {
			t.Errorf("%v\n%s", err, line)
		}
	}
	if err := validate(post("/v1/clean", export).want(200).Header.Get("X-Authrecon-Summary"), "components", "schemas", "CleanCounts"); err != nil {
		t.Error(err)
	}
	if err := validate(ts.get("/v1/suggest").want(400).Body, "components", "responses", "Failure", "content", "application/json", "schema"); err != nil {
		t.Error(err)
	}
	if validate(`{"results":[{"id":"1","label":"A","authority":"viaf","extra":1}],"more":false}`, "components", "schemas", "Suggestions") == nil {
		t.Error("a field that is not described passes")
	}
}
