package reconcile_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"authrecon/reconcile"
)

func TestMatch_Subjects(t *testing.T) {
	expect(t, corpusView(), reconcile.Balanced, `
		Buddhism -- Doctrines. => Buddhism--Doctrines
		Buddhism—Doctrines => Buddhism--Doctrines
		Buddhism - doctrines => Buddhism--Doctrines
		Cherokee Indians Land tenure => Cherokee Indians--Land tenure
		Buddhism and philosphy => Buddhism and philosophy
		Buddhism & philosophy => Buddhism and philosophy
		dog => Dogs
		Canis familiaris => Dogs
		Regency architecture => Architecture, Regency
		United States -- History -- Civil War, 1861–1865 => United States--History--Civil War, 1861-1865
		United States--History--Civil War, 1861-1866 !!
		France--Foreign relations--United States !!
		Library schools !!
		Art and education !!
		Painting ~> Paintings
		Landscape paintings ~> Landscape painting
		Spirituals ~> Spirituals (Songs)
		Smyth family !!
		Haynes family ~> Hayne family
		Art, Tudor ~> Arts, Tudor
		Atonality ~> Tonality
		Philippines--Fiction !!
		Dogs ; type=person !!
		Twain, Mark, 1835-1910. Adventures of Huckleberry Finn => Twain, Mark, 1835-1910. Adventures of Huckleberry Finn
		Twain, Mark. Adventures of Huckleberry Finn => Twain, Mark, 1835-1910. Adventures of Huckleberry Finn
		Vonnegut, Kurt, 1922-2007. Slaughterhouse-five => Slaughterhouse-five (Vonnegut, Kurt)
		Heller, Joseph. Slaughterhouse-five !!`)
}

func TestMatch_HeadingBeatsItsSubdivisionTwin(t *testing.T) {
	if first := ask(t, corpusView(), reconcile.Balanced, "Art")[0]; first.ID != "sh2" || !first.Match {
		t.Errorf("got %s, match %v", first.ID, first.Match)
	}
	expect(t, corpusView(), reconcile.Balanced, "History ; in=lcsh ~> History")
}

func TestMatch_CancelledHeadings(t *testing.T) {
	expect(t, corpusView(), reconcile.Balanced, `
		Cookery => Cooking
		Barnaby Oldname => Newname, Barnaby, 1901-1977
		Nurses and nursing ~> Nurses
		Gummidge, Worzel ~> Gummidge, Worzel`)
}

func TestMatch_ComposesStrings(t *testing.T) {
	expect(t, corpusView(), reconcile.Balanced, `
		dogs -- training ; in=lcsh ~> Dogs--Training
		Dog--Trainnig--Canada--History--20th Century. ; in=lcsh ~> Dogs--Training--Canada--History--20th century
		Dogs--Paris (France) ; in=lcsh ~> Dogs--France--Paris
		Dogs--Georgia--Athens--History ; in=lcsh ~> Dogs--Georgia--Athens--History
		Teacher educators--Congresses--Texas ; in=lcsh ~> Teacher educators--Texas--Congresses
		Buddhism--Doctrines--History ; in=lcsh ~> Buddhism--Doctrines--History
		Lincoln, Abraham, 1809-1865--Assassination ; in=lcsh ~> Lincoln, Abraham, 1809-1865--Assassination
		Lincoln, Abraham -- assassination ~> Lincoln, Abraham, 1809-1865--Assassination
		Dogs Training ; in=lcsh ~> Dogs--Training
		Dogs--Canada--History--20th century ; in=fast ~> Dogs; Canada; History; 1900-1999
		English language--Etymology--Georgia--Athens--Congresses ; in=fast ~> English language--Etymology; Georgia--Athens; Conference papers and proceedings`)
}

func TestMatch_ComposedStringHasItsPartsAndOffersItsStart(t *testing.T) {
	found := ask(t, corpusView(), reconcile.Balanced, "Dogs--History--Zzyzx ; in=lcsh")
	if len(found) < 2 || found[0].ID != "sh1" || found[0].Match {
		t.Fatalf("got %+v", found)
	}
	parts := found[1].Parts
	if len(parts) != 3 || parts[0].Record.ID != "sh1" || parts[1].Record.ID != "sh4" || !parts[1].Valid || parts[2].Valid {
		t.Errorf("got the parts %+v", parts)
	}
}

func TestLookup_GivesBackAComposedString(t *testing.T) {
	for _, query := range []string{
		"Dogs--Georgia--Athens--History--20th century ; in=lcsh", "Dogs--Zzyzx ; in=lcsh", "Dogs--Canada--1900-1950 ; in=fast",
	} {
		for _, c := range ask(t, corpusView(), reconcile.Balanced, query) {
			got, err := reconcile.Lookup(corpusView(), c.ID)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(&c.Entity, got); diff != "" {
				t.Errorf("%s: %s", c.ID, diff)
			}
		}
	}
	for _, id := range []string{"", "_", "sh999", "sh1_sh999", "x41_x42", "sh1_xzz"} {
		if got, err := reconcile.Lookup(corpusView(), id); got != nil || err != nil {
			t.Errorf("%q gave %+v, %v", id, got, err)
		}
	}
}

func TestMatch_IsNotSwayedByEarlierStringsOrWhatWasDoneToTheirAnswers(t *testing.T) {
	shared := reconcile.New(corpusView(), reconcile.Balanced)
	composed := 0
	for range 2 {
		for _, text := range []string{
			"Dogs--Georgia--Athens--History", "Dogs--Georgia", "Canis familiaris--History", "Georgia--Athens--History", "Twain, Mark, 1835-1910--History",
		} {
			for _, asSubject := range []bool{false, true} {
				q := reconcile.Query{Text: text, AsSubject: asSubject}
				want, wantErr := reconcile.New(corpusView(), reconcile.Balanced).Match(t.Context(), q)
				got, err := shared.Match(t.Context(), q)
				if diff := cmp.Diff(want, got); diff != "" || err != nil || wantErr != nil {
					t.Fatal(text, err, wantErr, diff)
				}
				for _, c := range got {
					for _, part := range c.Parts {
						if part.Record != nil {
							part.Record.Heading = "changed"
							composed++
						}
					}
				}
			}
		}
	}
	if composed == 0 {
		t.Error("no string was composed of parts")
	}
}
