package facets

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	_ "authrecon/internal/testenv/seeded"
)

// records has a line for each: id, type and heading, then "=" and the ids that it links to, or ">" and its successors.
// The ids are made up.
const records = `
	sh1 topic Dogs
	sh2 topic Cookery, Southern
	sh3 topic Spain--History--Civil War, 1936-1939
	sh4 topic Pilots
	sh5 topic Pilots (Aviation)
	sh6 subdivision Moral conditions
	sh7 topic World War, 1939-1945
	sh8 topic Dogs--Ohio
	n1 place Burma
	n2 place Kent (Ohio)
	n3 person Quill, Ada
	fst1 topic Dogs = sh1 sh8
	fst2 topic Southern cooking = sh2
	fst3 event Spanish Civil War (Spain : 1936-1939) = sh3
	fst4 topic Pilots = sh5
	fst5 topic Morals = sh6
	fst6 event World War (1939-1945)
	fst7 place Myanmar = n1
	fst8 place Ohio--Kent
	fst9 person Quill, Ada
	fst10 person Quill, Osbert, 1790-1860
	fst11 topic Dogs--Training
	fst12 topic Maps
	fst13 genre Maps
	fst14 topic History
	fst15 genre History
	fst16 place Ohio
	fst17 place Spain
	fst18 place United States
	fst19 place United States--Delaware River
	fst20 place Kansas--Delaware River
	fst21 topic Economic history
	fst22 topic Census
	fst23 genre Census data
	fst24 topic Cranes
	fst25 topic Cranes
	fst26 topic Lead
	fst27 topic Lead--History > fst26 fst15
	fst28 topic Cars > fst1 fst26
	fst29 topic Science fiction
	fst30 corporate United States. Navy
	fst31 topic Armed Forces--Officers
	fst32 topic Employees
	fst33 title Salt and ashes (Quill, Osbert)
	fst34 title Clean Air Act (United States)
	fst35 place Lake Erie
	fst36 topic Military campaigns
	fst37 topic Testing
	fst38 meeting Widget Congress
	fst39 period 1936-1939
	fst40 topic Gone >
	fst41 topic C
	fst42 place New York (State)--New York
	fst43 topic Dogs--U.S. states
	fst44 place Ohio--Commerce
	fst45 topic Commerce
	sh9 subdivision Models
	fst46 genre Models
	fst47 topic Dogs--Models`

func testView(t testing.TB) *index.View {
	t.Helper()
	linkOf := func(short string) authorities.Link {
		at := strings.IndexAny(short, "0123456789")
		link, _ := authorities.ParseID(fmt.Sprintf("%s%08s", short[:at], short[at:]))
		return link
	}
	var all []*authorities.Record
	for line := range strings.Lines(strings.TrimSpace(records)) {
		line, successors, cancelled := strings.Cut(strings.TrimSpace(line), " >")
		line, linked, _ := strings.Cut(line, " = ")
		words := strings.SplitN(line, " ", 3)
		self := linkOf(words[0])
		r := &authorities.Record{Authority: authorities.Authority(self.Scheme), ID: self.ID, Type: authorities.Type(words[1]), Heading: words[2], Cancelled: cancelled}
		if words[1] == "subdivision" {
			r.Type, r.SubdivisionOnly = authorities.Topic, true
		}
		for id := range strings.FieldsSeq(linked) {
			r.Links = append(r.Links, linkOf(id))
		}
		for id := range strings.FieldsSeq(successors) {
			r.Successors = append(r.Successors, linkOf(id).ID)
		}
		all = append(all, r)
	}
	return viewOf(t, all)
}

func viewOf(t testing.TB, all []*authorities.Record) *index.View {
	t.Helper()
	store, err := index.Open(t.Context(), t.TempDir(), index.OpenOptions{Sample: func() ([]*authorities.Record, error) { return all, nil }})
	if err != nil {
		t.Fatal(err)
	}
	view, err := store.View()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { view.Close(); store.Close() })
	return view
}

// spell marks a form with *, and a part that is not sure with ? and its number of rivals.
func spell(facets []Facet) string {
	texts := make([]string, len(facets))
	for i, f := range facets {
		switch texts[i] = f.Text; {
		case !f.Sure:
			texts[i] += fmt.Sprintf("?%d", len(f.Rivals))
		case f.Record != nil && f.Record.Type == authorities.Genre:
			texts[i] += "*"
		}
	}
	return strings.Join(texts, "; ")
}

func TestConvert(t *testing.T) {
	view := testView(t)
	for name, cases := range map[string]string{
		"links come first": `
			Cookery, Southern--Burma => Southern cooking; Myanmar
			Ohio--Moral conditions => Ohio; Morals
			Spain--History--Civil War, 1936-1939 => Spain; History*; Spanish Civil War (Spain : 1936-1939); 1936-1939
			Dogs--Ohio => Dogs; Ohio
			Pilots => Pilots?0`,
		"facet and label": `
			Dogs--United States--Maps => Dogs; United States; Maps*
			Maps--History--20th century => Maps; History*; 1900-1999
			Dogs--Ohio--Kent--Training => Dogs--Training; Ohio--Kent
			Kent (Ohio)--History--1950- => Ohio--Kent; History*; Since 1950
			New York (N.Y.)--Maps => New York (State)--New York; Maps*
			Dogs--Delaware River (N.Y.-Del. and N.J.) => Dogs; United States--Delaware River
			Delaware River (Kan.) => Kansas--Delaware River
			Ohio--Commerce => Ohio; Commerce
			Dogs--Ohio--Commerce => Dogs; Ohio--Commerce
			Dogs--Models => Dogs--Models
			Erie, Lake--Maps--Maps => Lake Erie; Maps*
			Quill, Osbert, 1790-1860. Salt and ashes => Salt and ashes (Quill, Osbert)
			United States. Clean Air Act => Clean Air Act (United States)
			Widget Congress (3rd : 1990 : Kent, Ohio) => Widget Congress`,
		"rewordings": `
			Ohio--Economic conditions => Ohio; Economic history
			Ohio--Census, 1950 => Ohio; Census data*; 1950
			Census--History => Census; History*
			United States. Navy--Officers => United States. Navy; Armed Forces--Officers
			Ohio--Officials and employees => Ohio; Employees
			Dogs--United States--States => Dogs--U.S. states
			World War, 1939-1945--Campaigns--Spain => World War (1939-1945); 1939-1945; Military campaigns; Spain`,
		"obsolete headings": `
			Lead--History => Lead; History*
			Cars => Cars?2
			Gone => Gone?0`,
		"nothing is guessed": `
			Cranes--Ohio => Cranes?2; Ohio
			Dogs--Testing => Dogs--Testing?0
			Dogs--Ohio--Nowhere Creek => Dogs; Ohio--Nowhere Creek?0
			Science--Fiction => Science--Fiction?0
			C++ => C++?0
			Dgos => Dgos?0
			Kent => Kent?0
			Quill, Ada--Maps => Quill, Ada?0; Maps*
			Ohio--History--Toledo War, 1835 => Ohio; History*; Toledo War, 1835?0; 1835`,
	} {
		for line := range strings.Lines(strings.TrimSpace(cases)) {
			text, want, _ := strings.Cut(strings.TrimSpace(line), " => ")
			got, err := Convert(view, Subject{Parts: headings.SplitSubject(text)})
			if err != nil || spell(got) != want {
				t.Errorf("%s: %s\n got %s (%v)\nwant %s", name, text, spell(got), err, want)
			}
		}
	}
	for text, want := range map[string]string{"Quill, Ada": "Quill, Ada", "Dogs--Testing": "Dogs; Testing?0"} {
		if got, _ := Convert(view, Subject{Parts: headings.SplitSubject(text), Confirmed: true}); spell(got) != want {
			t.Errorf("confirmed, %s gives %s", text, spell(got))
		}
	}
}

// breach tells which promise a conversion breaks, or "".
func breach(view *index.View, text string) string {
	parts := headings.SplitSubject(text)
	found, err := Convert(view, Subject{Parts: parts})
	if err != nil || len(found) == 0 && len(parts) > 0 && len(parts) <= maxParts {
		return fmt.Sprintf("%q gives nothing (%v)", text, err)
	}
	seen := map[string]bool{}
	for _, f := range found {
		if f.Record != nil && (f.Record.Cancelled || seen[f.Record.ID] || !f.Sure) {
			return fmt.Sprintf("%q gives %s", text, spell(found))
		} else if f.Record != nil {
			seen[f.Record.ID] = true
		}
	}
	return ""
}

func TestConvert_GivesOnlyLiveHeadingsOnce(t *testing.T) {
	view := testView(t)
	parts := strings.Split("Dogs|Lead|Cars|Gone|History|Maps|Ohio|Kent|United States|States|1950-|Census, 1950|Training|(|. |0th century", "|")
	rapid.Check(t, func(t *rapid.T) {
		if problem := breach(view, join(rapid.SliceOfN(rapid.SampledFrom(parts), 1, 6).Draw(t, "parts"))); problem != "" {
			t.Fatal(problem)
		}
	})
}

func FuzzConvert(f *testing.F) {
	f.Add("Dogs--Delaware River (N.Y.-Del. and N.J.)--History--Civil War, 1861-1865")
	f.Add("Quill, Osbert, 1790- Salt--Maps")
	view := testView(f)
	f.Fuzz(func(t *testing.T, text string) {
		if problem := breach(view, text); problem != "" {
			t.Error(problem)
		}
	})
}
