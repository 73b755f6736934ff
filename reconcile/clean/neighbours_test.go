package clean

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"authrecon/reconcile/clean/internal/format"
)

// witness notes all that a file says of each value.
type witness struct {
	idlePass
	said []string
}

func (w *witness) Cell(cell format.Value, earlier []format.Earlier) format.Cell {
	return visitCell(cell, earlier, func(v cellValue) {
		facts := []string{v.Text}
		add := func(holds bool, format string, value any) {
			if holds {
				facts = append(facts, fmt.Sprintf(format, value))
			}
		}
		add(len(v.Types) > 0, "%v", v.Types[:min(len(v.Types), 1)])
		add(len(v.Authorities) > 0, "in %v", v.Authorities)
		add(v.Established, "%s", "established")
		add(len(v.IDs) > 0, "%v", v.IDs)
		add(v.Birth.Known(), "born %d", v.Birth.Earliest)
		add(v.Death.Known(), "died %d", v.Death.Earliest)
		add(len(v.Within) > 0, "within %s", strings.Join(v.Within, "/"))
		add(v.Role != v.Field.Name, "as %s", v.Role)
		add(v.Fixed, "%s", "fixed")
		w.said = append(w.said, strings.Join(facts, " "))
	})
}

func TestTable_ReadsTheCellsBesideAValue(t *testing.T) {
	for table, want := range map[string][]string{
		"sort_name,name_type,name_source\nJohn Deere,Corporate,local\n\"Twain, Mark\",Person,naf\n": {
			"John Deere [corporate]", "Twain, Mark [person] in [lcnaf] established",
		},
		"agent_uri,sort_name,authority_id,source\n/agents/families/1,Roth family,NULL,NULL\n/agents/people/2,\"Twain, Mark\",50566653,viaf\n": {
			"Roth family [family]", "Twain, Mark [person] in [viaf] [{viaf 50566653}]",
		},
		"term,type,source\nOhio,Geographic,Library of Congress Subject Headings\nphotographs,Genre / Form,aat\nOur town,Topical,local\n": {
			"Ohio [place] in [lcsh lcnaf]", "photographs in [aat]", "Our town fixed",
		},
		"typeOfEntity,authorizedFormOfName,datesOfExistence\nPerson,Mark Twain,1835-1910\nCorporate body,John Deere,1837-\n": {
			"Mark Twain [person] born 1835 died 1910", "John Deere [corporate]",
		},
		"Title,Artist1_SortName,Artist1_Lifetime,Artist1_Vocab,Artist1_RefID,Artist2_SortName,Artist2_Lifetime\n" +
			"A,\"Tacca, Pietro\",1577-1640,ULAN,500007371,\"Le Bouteux, Michel\",died ca. 1699\n": {
			"Tacca, Pietro born 1577 died 1640 as artist fixed", "Le Bouteux, Michel died 1699 as artist",
		},
		"Title,Artist,Nationality,BeginDate,Artist Begin Date,Artist End Date\nA,Mark Twain|Ann Lee,x,1,1835|1950,1910|9999\nB,Ann Lee,x,1,1950,1955\n": {
			"Mark Twain born 1835 died 1910", "Ann Lee born 1950", "Ann Lee",
		},
		"Title,Creator,Born,Died,Role,Date\nA,Mark Twain,1835,1910,editor,1880\nB,Mark Twain; Ann Lee,1835,,editor; composer,1880\n": {
			"Mark Twain born 1835 died 1910 as editor", "Mark Twain as editor", "Ann Lee as composer",
		},
		// Dates and types that are the item's, or the sitter's, are nobody else's.
		"Photographer,Title,Birth Date,Type,Creator Date\nMark Twain,A,1901,Person,1880\n":                                    {"Mark Twain"},
		"Title,Creator,Creator LCNAF ID,Contributor,id\nA,Mark Twain,n 79021164,Ann Lee,50566653\n":                           {"Mark Twain [{lcnaf n79021164}]", "Ann Lee"},
		"TYPEOFENTITY,AUTHORIZEDFORMOFNAME,OTHERFORMSOFNAME,DATESOFEXISTENCE\nPerson,Mark Twain,Sam Clemens,1835-1910\n":      {"Mark Twain [person] born 1835 died 1910"},
		"title,mods_name_namePart_given_ms,mods_name_namePart_family_ms,mods_name_namePart_date_ms\nA,Mark,Twain,1835-1910\n": {"Twain, Mark born 1835 died 1910 fixed"},
		"Last Name,First Name,Birth Year\nTwain,Mark,1835\n":                                                                  {"Twain, Mark born 1835 fixed"},
		"Title,Corporate Author,Author or Organization,Personal/Corporate Creator\nA,John Deere,Ann Lee,Jo Roth\n":            {"John Deere [corporate]", "Ann Lee as author", "Jo Roth as creator"},
		"Title,Style,Style_RefID\nA,Renaissance,300021140\n":                                                                  {"Renaissance in [aat] [{aat 300021140}]"},
		"Title,Country,State,County,City\nA,USA,NY,Kings,Brooklyn\nB,Georgia,,,Tbilisi\nC,Australia,WA,,Perth\nD,,Louisiana,Orleans,\n": {
			"United States fixed", "New York (State) within United States fixed", "Kings County within New York (State)/United States fixed",
			"Brooklyn within Kings County/New York (State)/United States fixed",
			"Georgia (Republic) fixed", "Tbilisi within Georgia (Republic) fixed",
			"Australia fixed", "WA within Australia fixed", "Perth within WA/Australia fixed",
			"Louisiana fixed", "Orleans Parish within Louisiana fixed",
		},
		"Title,SiteCity,MuseumCity,SiteCountry,MuseumCountry\nA,Rome,Paris,Italy,France\n": {
			"Rome within Italy fixed", "Paris within France fixed", "Italy fixed", "France fixed",
		},
		"Title,Subject\nA,Wetlands ( lcsh ); Dogs [AAT]; Naval Air Facility (NAF); Screens (Mesh); Ships (lctgm).\n": {
			"Wetlands in [lcsh lcnaf]", "Dogs in [aat]", "Naval Air Facility (NAF)", "Screens (Mesh)", "Ships in [tgm]",
		},
		"Title,Place\nA,\"Ohio; Athens (Ga.); east=1.5; north=2; name=Perth; east=3; north=4\"\nB,\"Phoenix, Arizona, http://sws.geonames.org/5308655/\"\n": {
			"Ohio", "Athens (Ga.) fixed", "Perth fixed", "Phoenix, Arizona fixed",
		},
	} {
		job, err := Open(context.Background(), File{Data: strings.NewReader(table), Size: int64(len(table))}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		var w witness
		if err := job.document.Walk(context.Background(), &w); err != nil || !slices.Equal(w.said, want) {
			t.Errorf("%s\ngot  %q (%v)\nwant %q", table, w.said, err, want)
		}
	}
}
