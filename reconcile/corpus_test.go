package reconcile_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile"
)

// corpus is a small authority file. A line is "authority type heading", then
// after each "|" a variant or a flag. Ids are made up, in order, unless given.
const corpus = `
lcnaf person Twain, Mark, 1835-1910 | id=n1 | Tven, Mark, 1835-1910 | Твен, Марк, 1835-1910 | related=n2 | wikidata=Q7245
lcnaf person Twain, Mark, 1835-1910 (Spirit)
lcnaf title Twain, Mark, 1835-1910. Adventures of Huckleberry Finn
lcnaf person Clemens, Samuel Langhorne, 1835-1910 | id=n2 | related=n1
lcnaf person Tolkien, J. R. R. (John Ronald Reuel), 1892-1973
lcnaf person Stover, Carl W.
lcnaf person Coutermarsh, Barry A.
lcnaf person Chidester, A. H. (Alfred Herman), 1914-
lcnaf person Leavesley, Gordon Hugh | Leavesley, G. H.
lcnaf person Beethoven, Ludwig van, 1770-1827
lcnaf person La Fontaine, Jean de, 1621-1695
lcnaf person Van Doren, Mark, 1894-1972
lcnaf person De Long, Aurelius
lcnaf person García Márquez, Gabriel, 1927-2014
lcnaf person Self-Trail, Jean M.
lcnaf person Vonnegut, Kurt, Jr.
lcnaf person Zanuck, Orville, Sr., 1880-1950
lcnaf person Zanuck, Orville, III, 1940-
lcnaf person Quillfeather, William, 1790-1860
lcnaf person Humphry, Osbert
lcnaf person Pennyfeather, Harriet
lcnaf person Leonardo, da Vinci, 1452-1519
lcnaf person Henry VIII, King of England, 1491-1547
lcnaf person Henry II, King of England, 1133-1189
lcnaf person Henry II, King of France, 1519-1559
lcnaf person John Paul II, Pope, 1920-2005
lcnaf person Augustine, of Hippo, Saint, 354-430
lcnaf person Thomas, Aquinas, Saint, 1225?-1274
lcnaf person Maimonides, Moses, 1135-1204
lcnaf person Avicenna, 980-1037
lcnaf person Mao, Zedong, 1893-1976 | 毛泽东, 1893-1976
lcnaf person Tanaka, Shōzō, 1841-1913 | 田中, 正造, 1841-1913
lcnaf person Park, Sung-hee, 1961-
lcnaf person Brontë, Charlotte, 1816-1855
lcnaf person Dürrenmatt, Friedrich
lcnaf person Collings, M. R.
lcnaf person Smith, John
lcnaf person Smith, John, 1580-1631 | id=n3 | viaf=49263071
lcnaf person Johnson, William
lcnaf person Haynes, Zebulon, 1949-
lcnaf person Haynes, Zebulon, 1955- | id=n4 | isni=0000000121032683
lcnaf person Oddfellow, Pat | undifferentiated
lcnaf person Rosenkrantz, Elvira | Nightingale, Zuzu
lcnaf person Guildenstern, Elvira | Nightingale, Zuzu
lcnaf person Wexford, Ignatius, active 1755
lcnaf person Ovid, 43 B.C.-17 A.D. or 18 A.D.
lcnaf person Oldname, Barnaby | cancelled=n5
lcnaf person Newname, Barnaby, 1901-1977 | id=n5
lcnaf person Fitzgerald, F. Scott (Francis Scott), 1896-1940
lcnaf person Shakespeare, William, 1564-1616
lcnaf person Lincoln, Abraham, 1809-1865
lcnaf person Chŏn, Sŏng-uk
lcnaf person Lu, Shichen
lcnaf person Cheng, Qian, 1969-
lcnaf person Andÿ, 1976-
lcnaf person Thomas, Zadok
lcnaf place MontrÃ©al (QuÃ©bec)
lcnaf person Xiao, Ye, 1973-
lcnaf corporate Oak Ridge National Laboratory
lcnaf corporate Oak Ridge National Laboratory. Engineering Laboratory
lcsh place Texas--Antiquities
lcnaf corporate Unknown (Musical group) | Unknown
lcnaf corporate United States. Bureau of Mines
lcnaf corporate United States. Bureau of Mines. Pittsburgh Research Center
lcnaf corporate United States. Department of the Interior
lcnaf corporate United States. Department of Agriculture
lcnaf corporate United States. Department of Labor. Office of Inspector General
lcnaf corporate United States. Soil Conservation Service
lcnaf corporate United States. National Aeronautics and Space Administration | NASA | N.A.S.A.
lcnaf corporate Geological Survey (U.S.)
lcnaf corporate Middlebury College. Department of French
lcnaf corporate Middlebury College
lcnaf corporate Yale University. Library
lcnaf corporate Harper & Brothers
lcnaf corporate Eastman Kodak Company
lcnaf corporate Lakes Region Planning Commission (N.H.)
lcnaf corporate First Baptist Church (Athens, Ga.)
lcnaf corporate American Chemical Society | ACS
lcnaf corporate American Cancer Society | ACS
lcnaf meeting Olympic Games (26th : 1996 : Atlanta, Ga.)
lcnaf place Athens (Ga.) | id=n6
lcnaf place Georgia--Athens | id=n6-781 | subdivision
lcnaf place Athens (Ohio)
lcnaf place Athens (Greece)
lcnaf place Georgia
lcnaf place France
lcnaf place Paris (France)
lcnaf place Texas
lcnaf place Canada
lcnaf place Saint Louis (Mo.)
lcsh topic Buddhism
lcsh topic Buddhism and philosophy
lcsh topic Buddhism--Doctrines
lcsh topic Dogs | id=sh1 | Canis familiaris
lcsh topic Dogs in art
lcsh topic Art | id=sh2
lcsh topic Art | id=sh3 | subdivision
lcsh topic Art in education
lcsh topic Architecture, Regency
lcsh topic Paintings
lcsh topic Landscape painting
lcsh topic School libraries
lcsh topic Cherokee Indians--Land tenure
lcsh topic United States--History--Civil War, 1861-1865
lcsh topic United States--Foreign relations--France
lcsh topic Teacher educators
lcsh topic Spirituals (Songs)
lcsh topic Smith family
lcsh topic Hayne family
lcsh topic Arts
lcsh topic Arts, Tudor
lcsh topic Tonality
lcsh topic Philippine fiction
lcsh topic History | id=sh4 | subdivision
lcsh topic Training | subdivision
lcsh topic Assassination | subdivision
lcsh genre Congresses | subdivision
lcsh topic Nurses and nursing | cancelled=sh5,sh6
lcsh topic Nurses | id=sh5
lcsh topic Nursing | id=sh6
lcsh topic Cookery | cancelled=sh7
lcsh topic Cooking | id=sh7
lcsh topic Gummidge, Worzel | cancelled=
fast topic Dogs | id=fst00000001 | lcsh=sh1
fast topic English language--Etymology
fast person Twain, Mark, 1835-1910 | id=fst00000002 | lcnaf=n1
fast place Canada
fast place Georgia--Athens | lcnaf=n6
fast genre History
fast genre Conference papers and proceedings
fast title Slaughterhouse-five (Vonnegut, Kurt)
viaf person Twain, Mark, 1835-1910 | id=10000001 | lcnaf=n1 | Clemens, Samuel Langhorne | 馬克吐溫
viaf person Smith, John, 1580-1631 | id=49263071
`

func parseCorpus(text string) (records []*authorities.Record) {
	for line := range strings.Lines(strings.TrimSpace(text)) {
		fields := strings.Split(strings.TrimSpace(line), " | ")
		head := strings.SplitN(fields[0], " ", 3)
		r := &authorities.Record{Authority: authorities.Authority(head[0]), Type: authorities.Type(strings.Trim(head[1], "-")), Heading: head[2]}
		r.ID = fmt.Sprintf("%s%08d", map[string]string{"lcnaf": "n", "lcsh": "sh", "fast": "fst"}[head[0]], 90000000+len(records))
		for _, field := range fields[1:] {
			switch name, value, assigned := strings.Cut(field, "="); {
			case name == "id":
				r.ID = value
			case name == "related":
				r.Related = []string{value}
			case name == "cancelled":
				r.Cancelled, r.Successors = true, strings.FieldsFunc(value, func(c rune) bool { return c == ',' })
			case name == "subdivision":
				r.SubdivisionOnly = true
			case name == "cites":
				r.Sources = append(r.Sources, value)
			case name == "occupation":
				r.Occupations = append(r.Occupations, value)
			case name == "active":
				r.ActiveFrom = value
			case name == "duplicate":
				r.Successors = []string{value}
			case name == "instead":
				r.NotSubject, r.SubjectHeading = true, value
			case name == "notseries":
				r.NotSeries = true
			case name == "reference":
				r.Reference = true
			case name == "undifferentiated":
				r.Undifferentiated = true
			case assigned:
				r.Links = append(r.Links, authorities.Link{Scheme: authorities.Scheme(name), ID: value})
			default:
				r.Variants = append(r.Variants, field)
			}
		}
		records = append(records, r)
	}
	return records
}

func viewOf(text string) *index.View {
	store, err := index.FromRecords(parseCorpus(text))
	if err != nil {
		panic(err)
	}
	view, err := store.View()
	if err != nil {
		panic(err)
	}
	return view
}

var corpusView = sync.OnceValue(func() *index.View { return viewOf(corpus) })

// ask reads "text ; property=value ; in=authority ; type=type".
func ask(t testing.TB, view *index.View, policy reconcile.Policy, query string) []reconcile.Candidate {
	t.Helper()
	fields := strings.Split(query, " ; ")
	q := reconcile.Query{Text: fields[0]}
	for _, field := range fields[1:] {
		switch name, value, _ := strings.Cut(field, "="); name {
		case "in":
			q.Authorities = append(q.Authorities, authorities.Authority(value))
		case "pcc":
			q.Established = true
		case "series":
			q.AsSeries = true
		case "occupation":
			q.AsOccupation = true
		case "type":
			q.Types = append(q.Types, authorities.Type(value))
		default:
			if !q.SetProperty(name, value) {
				t.Fatalf("cannot set %s", field)
			}
		}
	}
	found, err := reconcile.New(view, policy).Match(t.Context(), q)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// expect checks lines of "query => heading" (a match), "query ~> heading" (first,
// but no match) and "query !!" (no match).
func expect(t *testing.T, view *index.View, policy reconcile.Policy, table string) {
	t.Helper()
	for line := range strings.Lines(strings.TrimSpace(table)) {
		line = strings.TrimSpace(line)
		query, want, sure := strings.Cut(line, " => ")
		if !sure {
			query, want, _ = strings.Cut(strings.TrimSuffix(line, " !!"), " ~> ")
		}
		var first reconcile.Candidate
		if found := ask(t, view, policy, query); len(found) > 0 {
			first = found[0]
		}
		if first.Match != sure || want != "" && first.Heading != want {
			t.Errorf("%s\n\tgot %q, match %v: %s", line, first.Heading, first.Match, first.Reason)
		}
	}
}
