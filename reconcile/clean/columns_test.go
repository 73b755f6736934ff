package clean_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"authrecon/internal/testenv"
	"authrecon/reconcile/clean"
)

func csvOf(rows ...[]string) string {
	var b bytes.Buffer
	must(0, csv.NewWriter(&b).WriteAll(rows))
	return b.String()
}

func planOf(t *testing.T, data string, options clean.Options) clean.Plan {
	t.Helper()
	job, err := clean.Open(context.Background(), clean.File{Name: "export.csv", Data: strings.NewReader(data), Size: int64(len(data))}, options)
	if err != nil {
		t.Fatal(err)
	}
	return job.Plan()
}

// fate is a column's kind, with a question mark if it is only offered.
func fate(c clean.Column) string {
	if c.Offer != "" {
		return c.Offer + "?"
	}
	return c.Kind
}

var cellsOfKind = map[string][]string{
	"inverted": {"Twain, Mark", "Tacca, Pietro", "Smith, J. Q.", "Quillfeather, Osbert, 1790-1860", "Alvarez, Julia", "Roth, Albert"},
	"direct":   {"Mark Twain", "Akihiro Takura", "Julia Alvarez", "Osbert Quillfeather", "Albert Roth", "Mary Shelley"},
	"surnames": {"Rembrandt", "Savage", "Giambologna", "Hine", "Anderson", "Shipler"},
	"bodies":   {"Acme Printing Company", "Middlebury College", "Ohio Historical Society", "Elks Club", "Bain News Service", "Detroit Publishing Co."},
	"terms":    {"Wetlands", "Dogs; Steamboats", "Water quality", "Railroad stations", "dogs", "World War, 1914-1918"},
	"commas":   {"helmet, military, army, wwi", "cold war, military, sheath, knife", "razor, steel, army, wwi", "a, b, c, d", "cap, wool, navy, wwii", "flag, silk, army, wwi"},
	"strings":  {"Dogs--Training", "Wetlands--Florida--Maps", "Steamboats", "Miners--Labor unions", "Utah--History", "Cooking"},
	"forms":    {"Photographs", "Postcards", "Maps", "Letters (Correspondence)", "Diaries", "Glass negatives"},
	"dcmi":     {"Image", "Text", "Image", "Still Image", "Sound", "Text"},
	"places":   {"Athens (Ga.)", "Seattle, WA", "Moscow, Idaho", "Ohio", "Springfield, Ill.", "Provo, Utah County, Utah, United States"},
	"cities":   {"Pisa", "Rome", "Mahone Bay", "Paris", "New Orleans", "Rome"},
	"shelves":  {"Box 1, Folder 2", "Room 19", "Drawer 3: Folder 1", "Vault", "Box 4", "Shelf 12B"},
	"titles":   {"The grammar of ornament", "Letter from Mark Twain to a friend", "View of Pisa", "Dogs on a beach", "A map of Ohio", "Steamboats"},
	"prose":    slices.Repeat([]string{"Short video describing a mail order religion that was created in a small town in the north of Idaho."}, 6),
	"years":    {"1880", "ca. 1600", "1914 - 1918", "May 3, 1901", "1850s", "1901-05-03"},
	"days":     {"2013-11-14", "2014-02-06", "9/12/13", "2015-12-14", "2015-12-15", "2016-01-04"},
	"numbers":  {"300021140", "12", "b15262620", "7", "8", "http://example.org/7"},
	"words":    {"Italian", "British", "Male", "Dutch", "French", "Italian"},
}

func TestColumns_AreToldByWordsAndContent(t *testing.T) {
	for _, group := range []struct{ cells, want, headers string }{
		{"inverted", "name", `creator_t | Artist1_SortName | Artist Alpha Sort | creator_tesim | author_display | Creator[18372] | Name | Name(s) | names_ssim |
			item - DublinCore - Creator - text 1 | mods_name_personal_creator_namePart_ms | name[@type="personal"]/namePart | Name of Photographer | dc.contributor.painter |
			Item Type Metadata:Sculptor | Primary Maker | Other Creators | Creator (LCNAF) | Corporate Author | sourceResource.creator | CREATORNAME | Person | Persons Depicted |
			agent_name | contributors | Thesis Advisor | Letter Writer | field_creator_person | creators/0/name | 100 Main Author | Autor | People Pictured`},
		{"direct", "name", "Artist Display Name | Author Names | photographer_s | Interviewee Name | Name | artistName | Full Name"},
		{"surnames", "name", "creator_t | Photographer Name | artist_sort"},
		{"bodies", "name", "Organization | Corporate Body | creator_corporate | Corporate Creator(s) | Organizations"},
		{"inverted", "subject", "Subject (Name) | subject_name_ssim | Subject - Person | mods_subject_name_personal_namePart_ms | Name as Subject"},
		{"terms", "subject", `Subjects_LCSH | subject_t | item - DublinCore - Subject - text 1 | field_subject_general | Subject Headings (LCSH) | dc.subject.mesh |
			mods_subject_authority_lcsh_topic_ms | /mods/subject[@authority='lcsh']/topic | LCSHSubject | Descriptors | Index Terms | Topical Terms | subjec |
			sourceResource.subject.name | Subject Matter | Subject (TGM) | subjects_lcsh_1 | Subject.Topic.LCSH | StylePeriod | Library of Congress Subject Headings (LCSH) | Subject-Local |
			Thesaurus for Graphic Materials`},
		{"strings", "subject", "Headings | Genre/Subject | Subjects and Places | Term | subject_facet | Subjects (Library of Congress)"},
		{"forms", "genre", "genre_ssim | Genre (AAT) | WorkType | Object Type | mods_genre_ms | form_aat | Genre Terms | Type (AAT) | Genre or Form"},
		{"places", "place", "Location | Place Name | Place(s) Depicted | geographic_subject_t | Subject (Geographic) | spatial_ssim | Geographic Area | Subject - Location | sourceResource.spatial.name"},
		{"cities", "place", "City | CurrentLocation_CityOrSite | City/Town | mods_subject_hierarchicalGeographic_city | Geographic Names | Town | Country"},

		{"inverted", "name?", "Donor | Sponsor | Column 7 | Former Owner | Source | Cataloger"},
		{"bodies", "name?", "Sponsor | Contributing Institution | Funder | Name"},
		{"terms", "subject?", "Keywords | Tags | dc.subject.other | Category | Author Keywords | Subject (French) | Materia | Term"},
		{"commas", "subject?", "subject_t"},
		{"strings", "subject?", "Column 7 | Keywords"},
		{"places", "place?", "Place of Publication | publisher_location | Column 7 | mods_originInfo_place_placeTerm"},
		{"titles", "subject?", "subject_t"},
		{"titles", "name?", "creator_t | Creator"},
		{"prose", "subject?", "Subject"},

		{"inverted", "", "Rights Holder | Statement of Responsibility | Inscription | Author Note | otherFormsOfName | Creator Attribution | Alternative Title | Credit Line | Author Email"},
		{"words", "", "Artist Nationality | Creator Gender | Author Culture | Subject Language | Column 7"},
		{"terms", "", "Subject Description | Notes | File Name | Subject Temporal | Material"},
		{"titles", "", "Collection Name | Series Title | Column 7 | Name | Location | Object Name"},
		{"prose", "", "subject_t | Artist Biography | creator_t | Column 7"},
		{"numbers", "", "creator_t | Subject ID | subject_t | Place ID | Name"},
		{"shelves", "", "Location | Storage Location | Physical Location | Location - Room"},
		{"dcmi", "genre?", "Object Type"},
		{"dcmi", "", "Resource Type | Item Type"},

		{"years", "date", "WorkDateDisplay | Object Date | date_created_t | mods_originInfo_dateIssued | Date Start | Year Published"},
		{"years", "", "Date Digitized | Accession Year | Subject Date | Birth Date | Coverage Date"},
		{"days", "", "Date created | date_t | Date modified | Record Date"},
	} {
		for header := range strings.SplitSeq(group.headers, "|") {
			rows := [][]string{{"Title", strings.TrimSpace(header)}}
			for i, cell := range cellsOfKind[group.cells] {
				rows = append(rows, []string{fmt.Sprint("Item ", i), cell})
			}
			if got := planOf(t, csvOf(rows...), clean.Options{}).Columns[1]; fate(got) != group.want {
				t.Errorf("%s over %s is %q, not %q: %s", got.Name, group.cells, fate(got), group.want, got.Reason)
			}
		}
	}
}

func TestColumns_AreSaidToBeRecognisedAndStaySo(t *testing.T) {
	const in = "Export of 3 May\n\nRecord_Title,Subjects_LCSH,Artist1_SortName,Artist1_DisplayName,Donor\nA,cookery,\"Twain, Mark\",Mark Twain,\"Smith, John\"\n"
	out, result := cleanTwice(t, viewOf(t, smallFile()), "a.csv", in, clean.Options{NoLinks: true})
	if !strings.HasSuffix(out, "A,Cooking,\"Twain, Mark, 1835-1910\",Mark Twain,\"Smith, John\"\n") {
		t.Errorf("got %q", out)
	}
	var got []string
	for _, c := range result.Summary.Plan.Columns {
		got = append(got, fate(c)+" "+c.Recognised)
	}
	if want := []string{"title words", "subject words", "name words", " ", "name? "}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	wantNotice(t, result, `"Donor" may be of the kind name`)
	cleanTwice(t, viewOf(t, smallFile()), "a.csv", in, clean.Options{})
}

func TestColumns_OfAChosenProfileAreOnlyThoseItHas(t *testing.T) {
	const in = "Title,subject_t,Sculptor\nA,Dogs,\"Twain, Mark\"\n"
	columns := planOf(t, in, clean.Options{Profile: builtin("contentdm-lectures")}).Columns
	if fate(columns[1]) != "subject" || fate(columns[2]) != "name?" {
		t.Errorf("got %+v", columns)
	}
	if c := planOf(t, in, clean.Options{Columns: []string{"subject_t=ignore"}}).Columns[1]; fate(c) != "" {
		t.Errorf("an ignored column is %+v", c)
	}
}

func TestColumns_AreSureByContentOnlyBesideATitle(t *testing.T) {
	for title, want := range map[string]string{"Title": "subject", "Spalte": "subject?"} {
		rows := [][]string{{title, "650", "Creator"}}
		for i := range 40 {
			rows = append(rows, []string{fmt.Sprint("Item ", i), fmt.Sprintf("Dogs--Ohio--%dth century", 10+i%12), "Smith, John"})
		}
		if c := planOf(t, csvOf(rows...), clean.Options{}).Columns[1]; fate(c) != want {
			t.Errorf("beside %s it is %+v", title, c)
		}
	}
}

func TestColumns_AreOfferedIfTheirValuesMatch(t *testing.T) {
	const in = "Title,Creator,Spalte,Farbe\nA,,Dogs,red\nB,,Steamboats,green\nC,,Cooking,blue\nD,,Cookery,black\nE,,Nothing known,Dogs\n"
	out, result := cleanTwice(t, viewOf(t, smallFile()), "a.csv", in, clean.Options{NoLinks: true})
	if c := result.Summary.Plan.Columns; out != in || fate(c[2]) != "subject?" || fate(c[3]) != "" || !strings.Contains(c[2].Reason, "4 match") {
		t.Errorf("got %q and %+v", out, c)
	}
}

func TestList_KeepsAFirstLineThatOnlySoundsLikeAHeader(t *testing.T) {
	for first, items := range map[string]int{"Women authors": 3, "City planning": 3, "Place names": 3, "Artist1_SortName": 2, "Subject Heading": 2} {
		if got := planOf(t, first+"\nTwain, Mark\nSmith, John\n", clean.Options{}).Items; got != items {
			t.Errorf("under %q are %d items", first, got)
		}
	}
}

var neverCleaned = regexp.MustCompile(`(?i)title|descr|abstract|note|rights|licence|citation|inscription|first_line|poster text`)

// The headers of each real table are replaced by nonsense, with and without its title's, and then by those that say most for a heading.
func TestColumns_NoGuessCleansTitlesOrProseOfRealExports(t *testing.T) {
	for name, comma := range map[string]rune{
		"exports/contentdm-uiuc-maps.tsv": '\t', "exports/contentdm-uiuc-export.tsv": '\t', "exports/contentdm-idaho-psychiana.csv": ',',
		"exports/omeka-api-big-read.csv": ',', "exports/oai-dc-utah-artists-pipe.csv": '|', "exports/csv-doaj-articles.csv": ',',
		"exports/xlsx-utk-van-vactor.xlsx": 0, "collections/nypl.csv": ',', "collections/archivision.xlsx": 0,
	} {
		t.Run(name, func(t *testing.T) {
			rows := readWithOthers(string(must(os.ReadFile(testenv.Shared(t, "data", name)))), comma, !strings.Contains(name, "uiuc-export"))
			own, random := rows[0], rand.New(rand.NewPCG(1, 2))
			rows = thinned(rows)
			scrambled := func(header string) string {
				letters := []rune(header)
				random.Shuffle(len(letters), func(i, j int) { letters[i], letters[j] = letters[j], letters[i] })
				return "zq" + strings.ToLower(string(letters))
			}
			for how, rename := range map[string]func(at int) string{
				"nonsense": func(at int) string { return scrambled(own[at]) },
				"nonsense beside a title": func(at int) string {
					if at == 0 {
						return "Title"
					}
					return scrambled(own[at])
				},
				"creators": func(at int) string { return fmt.Sprintf("creator_t_%d", at) },
				"subjects": func(at int) string { return fmt.Sprintf("subject_t_%d", at) },
				"places":   func(at int) string { return fmt.Sprintf("place_t_%d", at) },
			} {
				rows[0] = make([]string, len(own))
				for at := range own {
					rows[0][at] = rename(at)
				}
				for at, c := range planOf(t, csvOf(rows...), clean.Options{}).Columns {
					if c.Cleaned() && neverCleaned.MatchString(own[at]) && !slices.Contains(readAsHeadings, own[at]) {
						t.Errorf("under %s, %s is cleaned as %s: %q", how, own[at], c.Kind, c.Samples)
					}
				}
			}
		})
	}
}

// readAsHeadings are the columns whose cells are headings, or one body's name, whatever they are called.
var readAsHeadings = []string{"Subject Title", "Physical Description Form", "Collection Title"}

// thinned has at most about a thousand of the rows, all as wide as the header.
func thinned(rows [][]string) (some [][]string) {
	for i := 0; i < len(rows); i += 1 + len(rows)/1100 {
		some = append(some, append(rows[i], make([]string, len(rows[0]))...)[:len(rows[0])])
	}
	return some
}

func TestElements_AreToldAsColumnsAre(t *testing.T) {
	const in = "<metadata><record><title>A</title><subjects-lcsh>Cookery; Dogs</subjects-lcsh><donor>Mark Twain</donor><author-note>Mark Twain</author-note></record></metadata>"
	out, result := cleanTwice(t, viewOf(t, smallFile()), "a.xml", in, clean.Options{})
	if out != strings.Replace(in, "Cookery", "Cooking", 1) {
		t.Errorf("got %s", out)
	}
	wantNotice(t, result, `"donor" may be of the kind name`)
}
