package review

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"authrecon/authorities"
	"authrecon/index"
	_ "authrecon/internal/testenv/seeded"
	"authrecon/internal/workspace"
	"authrecon/reconcile"
	"authrecon/reconcile/clean"
)

const smiths = "Title,Creator\nA,\"Smith, John\"\nB,\"Smith, John\"\nC,\"Voss, Ida\"\nD,\"Smith, John\"\nE,\"Voss, Ida\"\n"

func TestDecide_TheFileHasWhatTheScreenShows(t *testing.T) {
	desk, cases := newDesk(t, t.TempDir(), testRecords()), 0
	typed := []string{"Smith, John", "Smith, John", "Voss, Ida", "Smith, John", "Voss, Ida"}
	texts := map[string]string{"n00000001": "Smith, John, 1820-1890", "n00000002": "Smith, John, 1825-1899", "heading: Other, A.": "Other, A.", "keep": "", "none": "", "": ""}
	view := must(desk.Store.View())(t)
	defer view.Close()
	rapid.Check(t, func(rt *rapid.T) {
		cases++
		p := desk.startJob(t.Context(), rt, fmt.Sprint("case ", cases), smiths)
		itemsOf := func(value string) []ShownItem {
			return must(p.Items(p.ctx, view, p.job, p.status.Mark.Matching, p.row(value), 0))(rt).Items
		}
		// answers has one for each item, and earlier those before each act.
		answers, earlier := make([]string, len(typed)), [][]string{}
		for range rapid.IntRange(1, 8).Draw(rt, "steps") {
			item, answer := rapid.IntRange(0, len(typed)-1).Draw(rt, "item"), rapid.SampledFrom(slices.Sorted(maps.Keys(texts))).Draw(rt, "answer")
			value, before, last := typed[item], slices.Clone(answers), p.status.Mark.Act
			switch reach := rapid.SampledFrom([]string{"all", "remaining", "item", "undo"}).Draw(rt, "reach"); {
			case reach == "undo":
				if p.status.Undo != nil {
					must(p.Undo(p.ctx, p.job, p.person, p.status.Undo.ID))(rt)
					answers, earlier = earlier[len(earlier)-1], earlier[:len(earlier)-1]
				}
				p.await()
				continue
			case reach == "item" && answer != "":
				at := slices.IndexFunc(itemsOf(value), func(i ShownItem) bool { return i.Title == string(rune('A'+item)) })
				p.decide(value, answer, Request{Items: []string{itemsOf(value)[at].Key}})
				answers[item] = answer
			default:
				remaining := reach == "remaining" && answer != "" && slices.ContainsFunc(itemsOf(value), func(i ShownItem) bool { return i.Decision == nil })
				p.decide(value, answer, Request{Remaining: remaining})
				for i := range answers {
					if typed[i] == value && (!remaining || answers[i] == "") {
						answers[i] = answer
					}
				}
			}
			if p.status.Mark.Act != last {
				earlier = append(earlier, before)
			}
		}
		file := p.download(fileStream)
		for _, item := range slices.Concat(itemsOf("Smith, John"), itemsOf("Voss, Ida")) {
			i, shown := int(item.Title[0]-'A'), ""
			if item.Decision != nil {
				shown = item.Decision.Answer
			}
			want := texts[answers[i]]
			if want == "" {
				want = typed[i]
			}
			if shown != answers[i] || file[i][1] != want {
				rt.Fatalf("item %s shows %q and the file has %q, want %q", item.Title, shown, file[i][1], answers[i])
			}
		}
		if slices.ContainsFunc(p.status.States, func(s State) bool { return len(s.Effects) > 0 }) {
			rt.Fatalf("the file differs from what was foretold: %+v", p.status.States)
		}
	})
}

func TestWrite_ShowsWhatADecisionDoesToOtherValues(t *testing.T) {
	p := newDesk(t, t.TempDir(), testRecords()).startJob(t.Context(), t, "kitchen", "Title,Subject\nA,Cookery\nB,Cooking\n")
	p.decide("Cooking", "heading: Home cooking", Request{})
	file := p.download(fileStream)
	if effects := p.state("Cookery").Effects; file[0][1] != "Home cooking" || len(effects) != 1 || effects[0].Text != file[0][1] || effects[0].Foretold != "Cooking" {
		t.Errorf("the file has %q, and the effects are %+v", file, effects)
	}
	must(p.Undo(p.ctx, p.job, p.person, p.status.Undo.ID))(t)
	if p.await(); len(p.status.States) > 0 {
		t.Errorf("the effect outlives its cause: %+v", p.status.States)
	}
}

func TestStatus_ADecisionLapsesWithItsRecordAndComesBack(t *testing.T) {
	dir := t.TempDir()
	p := newDesk(t, dir, testRecords()).startJob(t.Context(), t, "letters", smiths)
	p.decide("Smith, John", "n00000001", Request{})

	p.Desk = newDesk(t, dir, testRecords()[1:])
	p.await()
	if s := p.state("Smith, John"); len(s.Effects) != 1 || !s.Effects[0].Lapsed || strings.Contains(p.download(fileStream)[0][1], "1820") {
		t.Errorf("without its record: %+v", s)
	}
	if report := p.download(reportStream); !slices.ContainsFunc(report, func(row []string) bool { return row[3] == "n00000001" }) {
		t.Errorf("the report lost it: %q", report)
	}
	p.Desk = newDesk(t, dir, testRecords())
	p.await()
	if got := p.download(fileStream)[0][1]; got != "Smith, John, 1820-1890" {
		t.Errorf("with its record again, the file has %q", got)
	}
}

func TestDecide_DoesNotOverruleAColleagueUnseen(t *testing.T) {
	ana := newDesk(t, t.TempDir(), testRecords()).startJob(t.Context(), t, "letters", smiths)
	ben := *ana
	ben.person = "Ben"
	ana.decide("Smith, John", "n00000001", Request{Note: "the deed"})
	_, err := ben.try("Smith, John", "n00000002", Request{})
	if _, outdated := errors.AsType[OutdatedError](err); !outdated || !strings.Contains(err.Error(), "Ana") {
		t.Fatalf("got %v", err)
	}
	ben.decide("Smith, John", "n00000002", Request{})
	// Ana's undoing leaves Ben's later decision.
	must(ana.Undo(ana.ctx, ana.job, "Ana", ana.status.Undo.ID))(t)
	if ana.await(); ana.state("Smith, John").Decided[0].By != "Ben" {
		t.Errorf("got %+v", ana.state("Smith, John"))
	}
}

func TestDecide_InAnotherCollectionItIsOnlyAProposal(t *testing.T) {
	desk := newDesk(t, t.TempDir(), testRecords())
	first, second := desk.startJob(t.Context(), t, "letters", smiths), desk.startJob(t.Context(), t, "maps", smiths)
	first.decide("Smith, John", "n00000001", Request{})
	if got := second.download(fileStream)[0][1]; got != "Smith, John" || second.state("Smith, John").Elsewhere.Collection != "letters" {
		t.Errorf("the file has %q, and the state is %+v", got, second.state("Smith, John"))
	}
	first.decide("Smith, John", "n00000001", Request{Everywhere: true})
	if got := second.download(fileStream)[0][1]; got != "Smith, John, 1820-1890" {
		t.Errorf("widened, it gives %q", got)
	}
	second.decide("Smith, John", "keep", Request{})
	if got := second.download(fileStream)[0][1]; got != "Smith, John" {
		t.Errorf("the collection's own decision gives %q", got)
	}
	must(second.Undo(second.ctx, second.job, "Ana", second.status.Undo.ID))(t)
	second.download(fileStream)
	check(t, desk.Workspace.DeleteCollection(t.Context(), first.status.Job.Collection))
	if got := second.download(fileStream)[0][1]; got != "Smith, John" {
		t.Errorf("after its collection was deleted, it gives %q", got)
	}
}

func TestStart_ListsWhatCameOutDifferently(t *testing.T) {
	p := newDesk(t, t.TempDir(), testRecords()).startJob(t.Context(), t, "kitchen", "Title,Creator,Subject\nA,\"Voss, Ida\",Cookery\nB,,Cooking\n")
	check(t, p.Start(p.ctx, p.job, workspace.Settings{Policy: "strict", Columns: []string{"Creator=ignore"}}))
	p.await()
	m := must(p.matching(p.ctx, p.status.Mark.Matching))(t)
	if changed, same := m.Rows[p.row("Cookery")].Was, m.Rows[p.row("Cooking")].Was; changed != "matched to Cooking (sh00000001)" || same != "" || m.Gone != 1 {
		t.Errorf("got %+v", m.List)
	}
}

func TestNew_TakesUpAJobThatWasWaiting(t *testing.T) {
	dir := t.TempDir()
	desk := newDesk(t, dir, testRecords())
	id, _, err := desk.Add(t.Context(), Upload{Name: "a.csv", Data: strings.NewReader(smiths)})
	check(t, err)
	check(t, desk.Workspace.ChangeJob(t.Context(), id, func(j *workspace.Job) error { j.Started = true; return nil }))
	p := &page{t: t, Desk: newDesk(t, dir, testRecords()), ctx: t.Context(), job: id}
	if p.await(); p.status.Job.Matching == 0 {
		t.Error("it was not matched")
	}
}

func TestLossOf(t *testing.T) {
	for _, c := range []struct{ value, heading, variant, lost, whole string }{
		{"Alaska--Gold discoveries--History", "Alaska", "", "Gold discoveries--History", "Alaska--Gold discoveries--History"},
		{"Radioactive pollution--Alaska--Amchitka Island", "Amchitka Island (Alaska)", "", "Radioactive pollution", ""},
		{"Cookery -- History", "Cooking", "Cookery", "History", "Cooking--History"},
		{"Smith, John, Jr., 1850-1920", "Smith, John", "", "Jr., 1850-1920", ""},
		{"Mrs. Albert Roth", "Roth, Albert", "", "Mrs", ""},
		{"Roth, Albert B.", "Roth, Albert", "", "B", ""},
		{"Roth, Albert", "Roth, A.", "", "Albert", ""},
		{"Hepatitis A", "Hepatitis", "", "A", ""},
		{"World War, 1914-1918", "World War, 1939-1945", "", "1914-1918", ""},
		{"Cookery", "Cooking", "Cookery", "", ""},
		{"A. Roth", "Roth, Albert, 1901-1980", "", "", ""},
		{"The Dept. of Libraries", "Department of Library", "", "", ""},
		{"Buddhism and philosphy", "Buddhism and philosophy", "", "", ""},
		{"Dvorak, Antonin", "Dvořák, Antonín, 1841-1904", "", "", ""},
		{"Post cards", "Postcards", "", "", ""},
	} {
		record := &authorities.Record{Heading: c.heading, Variants: strings.FieldsFunc(c.variant, func(rune) bool { return false })}
		loss, lost, whole := lossOf(&clean.Value{Value: c.value}, clean.Meaning{Heading: c.heading, Entity: &reconcile.Entity{Record: record}}), "", ""
		if loss != nil {
			all := ""
			for _, p := range loss.Pieces {
				if all += p.Text; p.Lost {
					lost += p.Text
				}
			}
			if whole = loss.Whole; all != c.value {
				t.Errorf("the pieces of %q are %q", c.value, all)
			}
		}
		if lost != c.lost || whole != c.whole {
			t.Errorf("%q as %q loses %q, and is whole as %q; want %q and %q", c.value, c.heading, lost, whole, c.lost, c.whole)
		}
	}
}

func TestDecide_NeedsALossToBeAccepted(t *testing.T) {
	p := newDesk(t, t.TempDir(), testRecords()).startJob(t.Context(), t, "kitchen", "Title,Subject\nA,Cooking--Zyzzyvas\n")
	if losses := must(p.try("Cooking--Zyzzyvas", "sh00000001", Request{}))(t); len(losses) != 1 || len(p.status.States) > 0 {
		t.Errorf("the losses are %+v, and the states %+v", losses, p.status.States)
	}
}

func TestWholeFirst(t *testing.T) {
	v := &clean.Value{Value: "Alaska--Gold discoverys", Candidates: []clean.Candidate{{Label: "Alaska"}, {Label: "Alaska--Gold discoveries"}}}
	if got := wholeFirst(v); got[0].Label != "Alaska--Gold discoveries" {
		t.Errorf("got %+v", got)
	}
	for candidate, want := range map[string]string{"Alaska": "Alaska--Gold discoveries--History", "Gold--History": "Alaska--Gold discoveries--History"} {
		v := &clean.Value{Value: "alaska -- Gold discoveries -- History", Result: "Alaska--Gold discoveries--History", Candidates: []clean.Candidate{{ID: "sh00000001", Label: candidate}}}
		if got := firstChoice(v); got.Answer != "heading: "+want {
			t.Errorf("before %s comes %+v", candidate, got)
		}
	}
}

func TestStatus_OffersTheDecisionOnTheSameTextInAnotherKindOfField(t *testing.T) {
	p := newDesk(t, t.TempDir(), testRecords()).startJob(t.Context(), t, "letters", "Title,Creator,Subject\nA,\"Smith, John\",\"Smith, John\"\n")
	p.decide("Smith, John", "n00000001", Request{})
	if !slices.ContainsFunc(p.status.States, func(s State) bool { return len(s.Decided) == 0 && s.Beside != nil && s.Beside.Record == "n00000001" }) {
		t.Errorf("got %+v", p.status.States)
	}
}

func TestCollectionFor(t *testing.T) {
	for file, want := range map[string]string{
		"letters.csv": "letters", "letters-2026-06.csv": "letters", "letters_20260601_0930 (2).xlsx": "letters", "Letters 2026-06-01.mrc": "Letters",
		"mss-104.xml": "mss-104", "class of 1950.csv": "class of 1950", "2026-06-01.csv": "2026-06-01", ".csv": "Untitled",
	} {
		if got := CollectionFor(file); got != want {
			t.Errorf("%s: %q, want %q", file, got, want)
		}
	}
}

func viewOf(t testing.TB, d *Desk) *index.View {
	view := must(d.Store.View())(t)
	t.Cleanup(view.Close)
	return view
}

func TestSearch_GivesMoreCandidatesThanTheReport(t *testing.T) {
	var records []*authorities.Record
	for i := range 8 {
		records = append(records, &authorities.Record{Authority: authorities.LCNAF, ID: fmt.Sprintf("n0000001%d", i), Heading: fmt.Sprintf("Smith, John, 182%d-1899", i), Type: authorities.Person})
	}
	p := newDesk(t, t.TempDir(), records).startJob(t.Context(), t, "letters", smiths)
	cards := must(p.Search(p.ctx, viewOf(t, p.Desk), p.job, p.status.Mark.Matching, p.row("Smith, John"), Search{Text: "Smith, John", Limit: 10}))(t)
	if len(cards) != 8 || cards[7].Reason == "" || cards[7].Birth == "" {
		t.Errorf("got %+v", cards)
	}
}
