package reconcile_test

import (
	"slices"
	"strings"
	"testing"

	"authrecon/reconcile"
	"authrecon/reconcile/internal/feature"
)

// vetoCorpus adds to the corpus what only the vetoes need.
const vetoCorpus = corpus + `lcnaf person Mostyn, Thaddeus, 1704-1758
lcnaf person Peña, Evaristo
lcnaf person Barred, Hieronymus, 1801-1880 | instead=Barred Foundation
lcnaf corporate Barred Foundation
lcnaf person Quennerstedt, H. | Quennerstedt, Hilde | Quennerstedt, Hilda | Kvennerstedt, Hildegard | Kvennerstedt, Hilde | viaf=77 | wikidata=Q77 | isni=0000000000000077
lcnaf title Quarrendon papers | notseries
lcnaf person Twice, Philomena, 1902-1988 | duplicate=n22
lcnaf person Twice, Philomena Q., 1902-1988 | id=n22
lcnaf corporate Quillon Tools Ltd.
lcsh topic C (Computer program language)
lcsh topic Science fiction
lcsh topic Church and state
lcsh topic Water--Pollution
lcsh topic World War, 1914-1918
lcsh topic Special collections | reference | id=sh85000009
`

// vetoCases has a line for each veto: "veto | query | the heading that it holds back".
const vetoCases = `
composed | Dogs--Training | Dogs--Training
converted | Dogs--Canada ; in=fast |
used_instead | Barred, Hieronymus, 1801-1880 ; type=subject | Barred Foundation
unexplained | Dogs xylophone | Dogs
similar | Landscape gardening | Landscape painting
symbol | C* (Computer program language) | C (Computer program language)
boundary | Science--Fiction | Science fiction
run_on | Water pollution | Water--Pollution
doubt_mark | Dogs? | Dogs
other_vocabulary | Dogs (aat) | Dogs
other_accents | Péna, Evaristo | Peña, Evaristo
extra_initial | Pennyfeather, Harriet Q. | Pennyfeather, Harriet
extra_name | Pennyfeather, Harriet Quilla | Pennyfeather, Harriet
extra_particle | Pennyfeather, Harriet von | Pennyfeather, Harriet
extra_suffix | Humphry, Osbert, Jr. | Humphry, Osbert
extra_title | Lady Thaddeus Mostyn | Mostyn, Thaddeus, 1704-1758
extra_addition | Humphry, Osbert (Zeppelin) | Humphry, Osbert
extra_text | Mostyn, Thaddeus, 1704-1758. Sermons | Mostyn, Thaddeus, 1704-1758
words_around | Widow of Thaddeus Mostyn (1704-1758) | Mostyn, Thaddeus, 1704-1758
mrs | Mrs. Thaddeus Mostyn | Mostyn, Thaddeus, 1704-1758
parts_exchanged | Zadok, Thomas | Thomas, Zadok
doubtful_spelling | Twein, Mark | Twain, Mark, 1835-1910
two_guesses | Quillfaether, Willaim, 1790-1860 | Quillfeather, William, 1790-1860
other_name | Clemens, Samuel Langhorne ; in=viaf | Twain, Mark, 1835-1910
several_names | Humphry, Osbert; Stover, Carl W. | Humphry, Osbert
dates_near | Mostyn, Thaddeus, 1705-1758 | Mostyn, Thaddeus, 1704-1758
unqualified | Lakes Region Planning Commission | Lakes Region Planning Commission (N.H.)
unplaced | Bureau of Mines | United States. Bureau of Mines
unconfirmed_place | Athens, Clarke County, Georgia | Athens (Ga.)
legal_form | Quillon Tools Inc. | Quillon Tools Ltd.
other_unit | Oak Ridge National Laboratory. Library | Yale University. Library
other_order | State and church | Church and state
other_small_words | Dogs for art | Dogs in art
other_sense | Painting ; in=lcsh | Paintings
acronym | NASA | United States. National Aeronautics and Space Administration
main_heading | Dogs--Xylophones | Dogs
unconfirmed_part | Dogs--Xylophones |
name_differs | Humphry, Osbert ; viaf=49263071 | Smith, John, 1580-1631
placeholder | Unknown | Unknown (Musical group)
not_subject | Barred, Hieronymus, 1801-1880 ; type=subject | Barred, Hieronymus, 1801-1880
not_series | Quarrendon papers ; series | Quarrendon papers
reference | sh85000009 | Special collections
subdivision | Training | Training
undifferentiated | Oddfellow, Pat | Oddfellow, Pat
cancelled | Gummidge, Worzel | Gummidge, Worzel
duplicate | Twice, Philomena, 1902-1988 | Twice, Philomena, 1902-1988
split | Nurses and nursing | Nurses
initial_alone | Quennerstedt, H. | Quennerstedt, H.
not_strict | Osbert Humphry ; strict | Humphry, Osbert
forename_differs | Mostyn, Gregory, 1704-1758 | Mostyn, Thaddeus, 1704-1758
suffix_differs | Zanuck, Orville, Jr., 1880-1950 | Zanuck, Orville, Sr., 1880-1950
addition_differs | Twain, Mark, 1835-1910 (Fictitious character) | Twain, Mark, 1835-1910
dates_differ | Mostyn, Thaddeus, 1804-1858 | Mostyn, Thaddeus, 1704-1758
unborn | Mostyn, Thaddeus ; year=1650 | Mostyn, Thaddeus, 1704-1758
number_differs | World War, 1939-1945 | World War, 1914-1918
identifier_differs | Mark Twain ; viaf=49263071 | Twain, Mark, 1835-1910
`

func TestMatch_EachVetoHoldsBackItsCase(t *testing.T) {
	view, tested := viewOf(vetoCorpus), map[string]bool{feature.GivesWay.String(): true} // see TestDecide_OwnRecordGivesWay
	for line := range strings.Lines(strings.TrimSpace(vetoCases)) {
		cells := strings.Split(line, "|")
		veto, heading := strings.TrimSpace(cells[0]), strings.TrimSpace(cells[2])
		query, strict := strings.CutSuffix(strings.TrimSpace(cells[1]), " ; strict")
		tested[veto] = true
		found := ask(t, view, map[bool]reconcile.Policy{false: reconcile.Balanced, true: reconcile.Strict}[strict], query)
		held := slices.ContainsFunc(found, func(c reconcile.Candidate) bool {
			vetoed := slices.ContainsFunc(c.Features, func(f reconcile.Feature) bool { return f.ID == veto && f.Veto })
			return vetoed && !c.Match && (heading == "" || c.Heading == heading)
		})
		if !held {
			t.Errorf("%s does not hold back %q for %q", veto, heading, query)
			for _, c := range found {
				t.Logf("\t%s: %v", c.Heading, c.Features)
			}
		}
	}
	for _, id := range feature.All() {
		if id.Row().Veto && !tested[id.String()] {
			t.Errorf("the veto %s has no case", id)
		}
	}
}
