package api

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"authrecon/api/internal/openrefine"
	"authrecon/authorities"
	"authrecon/internal/testenv"
)

// runPatch takes the patch in a language from the manual, and runs it in the place of PATCH.
func runPatch(t *testing.T, ts *testServer, language, script string, flags ...string) string {
	manual, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "autocomplete.md"))
	if err != nil {
		t.Fatal(err)
	}
	_, patch, _ := strings.Cut(string(manual), "```"+language)
	patch, _, _ = strings.Cut(patch, "```")
	script = strings.Replace(script, "PATCH", strings.ReplaceAll(patch, "http://localhost:8080", ts.URL), 1)
	out, err := exec.CommandContext(t.Context(), testenv.Program(t, language), append(flags, script)...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return string(out)
}

func TestPatch_QuestioningAuthorityKeepsLCsOtherVocabularies(t *testing.T) {
	got := runPatch(t, newClientServer(t), "ruby", `
module Qa; module Authorities; module Loc
  class GenericAuthority
    def response(url) = Struct.new(:body).new("left to LC")
  end
end; end; end
module Rails
  def self.application = self
  def self.config = self
  def self.to_prepare = 2.times { yield }
end
PATCH
%w[authorities%2Fnames vocabulary%2Flanguages vocabulary%2Frelators authorities%2Fclassification].each do |scheme|
  body = Qa::Authorities::Loc::GenericAuthority.new.response("https://id.loc.gov/search/?q=Kent&q=cs%3Ahttps%3A%2F%2Fid.loc.gov%2F#{scheme}&format=json").body
  puts body[/info:lc.authorities[\w\/]+|left to LC/]
end
puts Qa::Authorities::Loc::GenericAuthority.new.response("https://id.loc.gov/authorities/names/n00000001.json").body`, "-e")
	if want := "info:lc/authorities/names/n00000001\n" + strings.Repeat("left to LC\n", 4); got != want {
		t.Errorf("got %q", got)
	}
}

func TestPatch_ValueSuggestKeepsLCsOtherVocabularies(t *testing.T) {
	ts := newClientServer(t)
	addresses := strings.Fields(runPatch(t, ts, "php", `
class Search {
    const ENDPOINT = 'https://id.loc.gov/search/';
    public $scheme;
    function address() {
        $uri = self::ENDPOINT . '?format=json&q=Kent&q=' . urlencode($this->scheme);
        PATCH
        return $uri;
    }
}
$search = new Search;
foreach (['authorities/names', 'authorities/classification', 'vocabulary/organizations', 'vocabulary/ethnographicTerms', ''] as $path) {
    $search->scheme = $path ? "scheme:http://id.loc.gov/$path" : '';
    echo $search->address(), "\n";
}`, "-r"))
	if left := strings.Count(strings.Join(addresses, " "), "https://id.loc.gov/search/"); left != 4 || !strings.HasPrefix(addresses[0], ts.URL) {
		t.Fatalf("got %q", addresses)
	}
	ts.get(strings.TrimPrefix(addresses[0], ts.URL)).want(200, "names/n00000001")
}

func TestClient_QuestioningAuthoritysIDs(t *testing.T) {
	ts := newTestServer(t, Options{},
		&authorities.Record{Authority: "aat", ID: "300000001", Heading: "kites", Type: authorities.Topic},
		&authorities.Record{Authority: authorities.FAST, ID: "fst00000010", Heading: "Kite age", Type: authorities.Period})
	for vocabulary, id := range map[string]string{
		"getty/aat": "http://vocab.getty.edu/aat/300000001", "linked_data/oclc_fast": "10", "linked_data/oclc_fast/period": "10", "assign_fast/all": "fst00000010",
	} {
		ts.get("/qa/search/"+vocabulary+"?q=kite").want(200, fmt.Sprintf(`"id":%q`, id))
	}
}

func TestClient_OpenRefinesCellsHoldNoKey(t *testing.T) {
	ts := newTestServer(t, Options{APIKey: "s3cret"},
		&authorities.Record{Authority: authorities.LCNAF, ID: "n00000001", Heading: "Doe, Jane", Type: authorities.Person},
		&authorities.Record{Authority: "aat", ID: "aat_1", Heading: "Our own kites", Type: authorities.Topic})
	for endpoint, want := range map[string]string{
		"/lcnaf": "http://id.loc.gov/authorities/names/", "": ts.URL + "/reconcile/view/", "/aat": ts.URL + "/reconcile/aat/view/",
	} {
		m := decodeReply[openrefine.ServiceManifest](ts.get("/reconcile" + endpoint + "?api_key=s3cret"))
		if m.View.URL != want+"{{id}}" || m.IdentifierSpace != want {
			t.Errorf("%q has the view %s and the space %s, want %s", endpoint, m.View.URL, m.IdentifierSpace, want)
		}
	}
	// The link is not followed. A record that is not loaded is answered alike.
	for id, want := range map[string]string{"n00000001": "http://id.loc.gov/authorities/names/n00000001", "fst00000009": "http://id.worldcat.org/fast/9", "aat_1": ""} {
		status := http.StatusFound
		if want == "" {
			status = http.StatusUnauthorized
		}
		if got := ts.get("/reconcile/view/" + id).want(status).Header.Get("Location"); got != want {
			t.Errorf("%s leads to %q, want %q", id, got, want)
		}
	}
	ts.get("/reconcile/view/aat_1?api_key=s3cret").want(200, "Our own kites")
}
