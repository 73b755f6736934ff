package api

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"authrecon/api/internal/openrefine"
	"authrecon/internal/testenv"
)

// protocolSchemas compiles the W3C group's schemas of one version, offline, by file name.
func protocolSchemas(t *testing.T, version string) func(name string) *jsonschema.Schema {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(testenv.Shared(t, "data", "protocol", version, "schemas"), "*.json"))
	if err != nil {
		t.Fatal(err)
	}
	compiler, ids := jsonschema.NewCompiler(), map[string]string{}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		// They name no draft, and draft 7 fits.
		text = bytes.ReplaceAll(text, []byte("json-schema.org/schema#"), []byte("json-schema.org/draft-07/schema#"))
		document, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		id, _ := document.(map[string]any)["$id"].(string)
		ids[filepath.Base(file)] = strings.TrimSuffix(id, "#")
		if err := compiler.AddResource(ids[filepath.Base(file)], document); err != nil {
			t.Fatal(err)
		}
	}
	compiler.DefaultDraft(jsonschema.Draft7)
	return func(name string) *jsonschema.Schema { return compiler.MustCompile(ids[name+".json"]) }
}

func TestReconcile_ResponsesFitTheSchemas(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	ids := []string{"n404", "sh00000002_sh00000003_x6162"}
	for _, r := range protocolRecords() {
		ids = append(ids, r.ID)
	}
	properties := []string{"colour"}
	for _, p := range openrefine.OfferedProperties("") {
		properties = append(properties, p.ID)
	}
	texts := append([]string{"", "John Smith", "Steamboats--History", "Zzyzx"}, ids...)
	extension := ts.extend("/reconcile", ids, properties...)
	replies := map[string][]testReply{
		"manifest": {
			ts.get("/reconcile"), ts.get("/reconcile/fast"), ts.get("/reconcile/preview"),
			newProtocolServer(t, Options{APIKey: "k", Version: "1"}).get("/reconcile?api_key=k"),
		},
		"reconciliation-result-batch":      {ts.reconcile("/reconcile", protocolBatch(len(texts), func(i int) string { return texts[i] }))},
		"suggest-entities-response":        {ts.get("/reconcile/suggest/entity?prefix=S&limit=2"), ts.get("/reconcile/suggest/entity")},
		"suggest-types-response":           {ts.get("/reconcile/suggest/type"), ts.get("/reconcile/suggest/type?prefix=zz")},
		"suggest-properties-response":      {ts.get("/reconcile/suggest/property"), ts.get("/reconcile/suggest/property?prefix=zz")},
		"data-extension-response":          {extension},
		"data-extension-property-proposal": {ts.get("/reconcile/extend/propose"), ts.get("/reconcile/extend/propose?type=topic&limit=3")},
	}
	for _, version := range []string{"0.1", "0.2"} {
		schema := protocolSchemas(t, version)
		for name, own := range replies {
			if version == "0.1" && name == "data-extension-property-proposal" {
				continue // it has no schema
			}
			for _, reply := range own {
				if err := schema(name).Validate(decodeReply[any](reply)); err != nil || strings.Contains(reply.Body, ":null") {
					t.Errorf("%s %s: %v\n%s", version, name, err, reply.Body)
				}
			}
		}
		if schema("manifest").Validate(map[string]any{}) == nil {
			t.Errorf("the %s schemas accept anything", version)
		}
	}
	rows := decodeReply[openrefine.ExtensionTable](extension).Rows
	for _, id := range ids {
		if len(rows[id]) != len(properties) {
			t.Errorf("the row of %s has %d of %d properties", id, len(rows[id]), len(properties))
		}
	}
}
