package check

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"authrecon/authorities/headings"
	"authrecon/reconcile/profile"
)

func TestNames_KeepWhoIsMeant(t *testing.T) {
	expect(t, fieldOf(t, "", "creator"), `
		Frau Hermann Dunkelberg => name-title ? Dunkelberg, Hermann, Frau
		Frau Anna Dunkelberg => name-title name-order = Dunkelberg, Anna
		Miss J. Smith => name-title ? Smith, J., Miss
		Mr. and Mrs. Horatio Ormsby => several-names ? Ormsby, Horatio; Ormsby, Horatio, Mrs.
		Dr. & Mrs. John Thackwray => several-names ? Thackwray, John; Thackwray, John, Mrs.
		Mr. John and Mrs. Mary Smith
		Mr. and Mrs. Ormsby => several-names
		José Francisco Tavares Neto => name-order ? Tavares Neto, José Francisco
		João da Silva Filho => name-order ? Silva Filho, João da`)
	expect(t, fieldOf(t, "omeka-gear", "contributor"), "Dunkelberg, Hermann, Frau")
}

func TestFixes_LeaveGoodPunctuation(t *testing.T) {
	expect(t, fieldOf(t, "", "creator"), `
		Quillon, Edgar. 1875-1934 => date-form = Quillon, Edgar, 1875-1934
		Quillon, Wm. 1875-1934 => date-form = Quillon, Wm., 1875-1934
		Quillon, Zeb. 1875-1934 => date-form ? Quillon, Zeb, 1875-1934
		Odo, de Villanova, CA. 1195-1256`)
	expect(t, fieldOf(t, "", "subject"), `
		Comic books, strips, etc.--Japan. => final-stop = Comic books, strips, etc.--Japan
		United States.--Office of Lighthouse Surveys. => body-hierarchy final-stop = United States. Office of Lighthouse Surveys
		United States.--Army--History => body-hierarchy ? United States. Army--History
		Harvard University.--Students => final-stop = Harvard University--Students
		Washington, D.C.--Schools`)
}

func TestBodies_LargestUnitFirst(t *testing.T) {
	expect(t, fieldOf(t, "omeka-gear", "creator"), `
		Dept. of French. Middlebury College => body-hierarchy ? Middlebury College. Dept. of French
		French Department. School of Arts. Yale University => body-hierarchy ? Yale University. School of Arts. French Department
		Department of Agriculture. United States => body-hierarchy ? United States. Department of Agriculture
		Middlebury College. Dept. of French
		United States. Internal Revenue Service
		Federal Aviation Administration. Aviation Safety Program
		Department of Agriculture. Forest Service
		College of William and Mary. Muscarelle Museum`)
}

func TestPlaces_WithCoordinatesAreOneValue(t *testing.T) {
	expect(t, fieldOf(t, "omeka-gear", "coverage.spatial"), "Athens (Ga.); east=237.5833; north=37.7667\nname=Perth; east=115.85; north=-31.95")
}

func TestFixesAndSuggestionsKeepEveryWordThatSaysWho(t *testing.T) {
	fields := []*profile.Field{fieldOf(t, "", "creator"), fieldOf(t, "omeka-gear", "contributor")}
	rapid.Check(t, func(t *rapid.T) {
		pick := func(label, choices string) string {
			return rapid.SampledFrom(strings.Split(choices, "|")).Draw(t, label)
		}
		for range 30 {
			title := pick("title", "|Mrs.|Frau|Mme|Miss|Lady|Sir|Saint|Widow of|Follower of|Mr. and Mrs.")
			given, surname := pick("given", "John|J. W.|Horatio|José Francisco"), pick("surname", "Ormsby|van Dyke|Tavares Neto")
			suffix, dates := pick("suffix", "|Jr.|III"), pick("dates", "|, 1850-1920| (1850-1920)")
			harmless := pick("harmless", "|Dr.|by")
			text := strings.Join(withoutBlanks([]string{harmless, title, given, surname, suffix}), " ") + dates
			if pick("order", "direct|inverted") == "inverted" {
				text = strings.Join(withoutBlanks([]string{surname, given, suffix, title}), ", ") + dates
			}
			r := Value(rapid.SampledFrom(fields).Draw(t, "field"), text, nil)
			for _, written := range withoutBlanks([]string{r.Corrected, r.Suggestion}) {
				for word := range strings.FieldsSeq(headings.Key(strings.TrimPrefix(title, "Mr. and") + " " + given + " " + surname + " " + suffix + dates)) {
					if !strings.Contains(" "+headings.Key(written)+" ", " "+word+" ") {
						t.Fatalf("%q becomes %q, without %q", text, written, word)
					}
				}
			}
		}
	})
}
