package facets

import (
	"regexp"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
)

// rewordings give FAST's headings for free-floating subdivisions, by fold.Key, the present wording first.
// A heading counts only if the loaded FAST has it in the right facet.
type rewordings map[string][]string

func parseRewordings(text string) rewordings {
	table := rewordings{}
	for line := range strings.Lines(strings.TrimSpace(text)) {
		subdivision, labels, _ := strings.Cut(strings.TrimSpace(line), " = ")
		table[fold.Key(subdivision)] = strings.Split(labels, " | ")
	}
	return table
}

// forms are mostly worded as in LCGFT.
var forms = parseRewordings(`
	Bibliography = Bibliographies
	Biography = Biographies
	Caricatures and cartoons = Cartoons (Humor)
	Cases = Trials, litigation, etc.
	Census = Census data
	Comic books, strips, etc. = Comics (Graphic works)
	Congresses = Conference papers and proceedings
	Correspondence = Personal correspondence
	Criticism and interpretation = Criticism, interpretation, etc.
	Designs and plans = Architectural drawings
	Early works to 1800 = Early works
	Exhibitions = Exhibition catalogs
	Genealogy = Family histories
	Handbooks, manuals, etc. = Handbooks and manuals
	History and criticism = Criticism, interpretation, etc.
	Juvenile literature = Juvenile works
	Maps, Topographic = Topographic maps
	Problems, exercises, etc. = Problems and exercises
	Registers = Registers (Lists)
	Rules and practice = Rules`)

// topics are what subdivisions become when the name or place before them is taken away.
var topics = parseRewordings(`
	Appropriations and expenditures = Expenditures, Public
	Campaigns = Military campaigns
	Defenses = Military readiness
	Description and travel = Travel
	Economic conditions = Economic history
	Environmental conditions = Ecology
	Foreign economic relations = International economic relations
	Foreign relations = Diplomatic relations
	History, Military = Military history
	History, Naval = Naval history
	Homes and haunts = Homes
	Officials and employees = Employees
	Relations = International relations
	Social conditions = Social history
	Social life and customs = Manners and customs`)

// usSubdivisions are topical in FAST, though LCSH gives them as places.
var usSubdivisions = map[string]string{
	"united states states": "U.S. states", "united states territories and possessions": "U.S. territories and possessions",
}

// label is a heading that FAST may have, in one of the types.
type label struct {
	text  string
	types []authorities.Type
}

var (
	meetingQualifier = regexp.MustCompile(` \((?:\d+(?:st|nd|rd|th|d) : )?\d{4}[^()]*\)$`)
	armedForce       = regexp.MustCompile(`\. (?:Royal )?(?:Army|Navy|Air Force|Marine Corps|Marines|Space Force)$`)
)

// namesOf lists how FAST would word a main heading that is a work under its author's name, or one of a series of meetings.
func namesOf(text string) (labels []label) {
	if series := meetingQualifier.ReplaceAllString(text, ""); series != text {
		labels = append(labels, label{series, []authorities.Type{authorities.Meeting, authorities.Event}})
	}
	for at := 1; at+2 < len(text); at++ {
		if cut := text[at : at+2]; cut != ". " && cut != "- " {
			continue
		}
		name, _, _ := headings.CutDates(text[:at+1])
		labels = append(labels, label{text[at+2:] + " (" + strings.TrimRight(name, ", ") + ")", []authorities.Type{authorities.Title}})
	}
	return labels
}

// isArmedForce reports whether a body is a military service, whose subdivisions FAST keeps under "Armed Forces".
func isArmedForce(heading string) bool { return armedForce.MatchString(heading) }
