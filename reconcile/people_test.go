package reconcile_test

import (
	"testing"

	"authrecon/reconcile"
)

func TestMatch_FormsOfNames(t *testing.T) {
	expect(t, corpusView(), reconcile.Balanced, `
		Twain, Mark, 1835-1910. => Twain, Mark, 1835-1910
		Mark Twain => Twain, Mark, 1835-1910
		TWAIN, MARK => Twain, Mark, 1835-1910
		twain mark => Twain, Mark, 1835-1910
		Twain,Mark => Twain, Mark, 1835-1910
		Dr. Mark Twain => Twain, Mark, 1835-1910
		Rev. Mark Twain, Ph.D. => Twain, Mark, 1835-1910
		edited by Mark Twain => Twain, Mark, 1835-1910
		Twain, Mark, 1835-1910, author. => Twain, Mark, 1835-1910
		Twain, Mark (1835-1910) => Twain, Mark, 1835-1910
		Twain, Mark, ed. => Twain, Mark, 1835-1910
		"Mark Twain" => Twain, Mark, 1835-1910
		Марк Твен => Twain, Mark, 1835-1910
		J.R.R. Tolkien => Tolkien, J. R. R. (John Ronald Reuel), 1892-1973
		Tolkien, JRR => Tolkien, J. R. R. (John Ronald Reuel), 1892-1973
		John Ronald Reuel Tolkien => Tolkien, J. R. R. (John Ronald Reuel), 1892-1973
		C.W. Stover => Stover, Carl W.
		Barry Coutermarsh ~> Coutermarsh, Barry A.
		Barry Allen Coutermarsh => Coutermarsh, Barry A.
		Alfred H. Chidester => Chidester, A. H. (Alfred Herman), 1914-
		M. R. Collings => Collings, M. R.
		Ludwig van Beethoven => Beethoven, Ludwig van, 1770-1827
		Van Beethoven, Ludwig => Beethoven, Ludwig van, 1770-1827
		Ludwig Beethoven => Beethoven, Ludwig van, 1770-1827
		Jean de La Fontaine => La Fontaine, Jean de, 1621-1695
		Lafontaine, Jean de => La Fontaine, Jean de, 1621-1695
		Mark Van Doren => Van Doren, Mark, 1894-1972
		Doren, Mark Van => Van Doren, Mark, 1894-1972
		Gabriel Garcia Marquez => García Márquez, Gabriel, 1927-2014
		Marquez, Gabriel Garcia => García Márquez, Gabriel, 1927-2014
		Jean M. Self Trail => Self-Trail, Jean M.
		Kurt Vonnegut Jr. => Vonnegut, Kurt, Jr.
		Vonnegut Jr., Kurt => Vonnegut, Kurt, Jr.
		Orville Zanuck 3rd => Zanuck, Orville, III, 1940-
		Wm. Quillfeather => Quillfeather, William, 1790-1860
		Bill Quillfeather, 1790-1860 => Quillfeather, William, 1790-1860
		Mrs. Harriet Pennyfeather => Pennyfeather, Harriet
		Leonardo da Vinci => Leonardo, da Vinci, 1452-1519
		Da Vinci, Leonardo => Leonardo, da Vinci, 1452-1519
		King Henry VIII => Henry VIII, King of England, 1491-1547
		Henry II of France => Henry II, King of France, 1519-1559
		Pope John Paul II => John Paul II, Pope, 1920-2005
		St. Augustine of Hippo => Augustine, of Hippo, Saint, 354-430
		Saint Thomas Aquinas => Thomas, Aquinas, Saint, 1225?-1274
		Avicenna => Avicenna, 980-1037
		Mao Zedong (1893-1976) => Mao, Zedong, 1893-1976
		毛泽东 => Mao, Zedong, 1893-1976
		田中正造 => Tanaka, Shōzō, 1841-1913
		Shozo Tanaka => Tanaka, Shōzō, 1841-1913
		Park Sung Hee, 1961- => Park, Sung-hee, 1961-
		Charlotte Bronte => Brontë, Charlotte, 1816-1855
		Charlotte Bronte`+"\u0308"+` => Brontë, Charlotte, 1816-1855
		BrontÃ«, Charlotte => Brontë, Charlotte, 1816-1855
		Bront&euml;, Charlotte => Brontë, Charlotte, 1816-1855
		Friedrich Duerrenmatt => Dürrenmatt, Friedrich
		F. Scott Fitzgerald => Fitzgerald, F. Scott (Francis Scott), 1896-1940`)
}

func TestMatch_LeavesDoubtfulNames(t *testing.T) {
	expect(t, corpusView(), reconcile.Balanced, `
		Twain, M. ~> Twain, Mark, 1835-1910
		Twain ~> Twain, Mark, 1835-1910
		Mark Twian ~> Twain, Mark, 1835-1910
		Mrak Twain ~> Twain, Mark, 1835-1910
		Mary Twain !!
		John Smith !!
		Smith, John !!
		Johnson, William ~> Johnson, William
		Zebulon Haynes !!
		Oddfellow, Pat ~> Oddfellow, Pat
		Nightingale, Zuzu !!
		Carl X. Stover !!
		Arthur H. Chidester !!
		Gerald H. Leavesley !!
		Aurelius Long !!
		Gabriel García !!
		Kurt Vonnegut, Sr. !!
		Orville Zanuck, Jr. !!
		Orville Zanuck !!
		Barry A. Coutermarsh, Jr. ~> Coutermarsh, Barry A.
		Mrs. Osbert Humphry ~> Humphry, Osbert
		Henry II !!
		Henry VII, King of England !!
		Pope Henry VIII !!
		Pope John Paul I !!
		Leonardo !!
		Park Sung Hee ~> Park, Sung-hee, 1961-
		Xiao, Ye ; year=2015 ~> Xiao, Ye, 1973-
		Thomas Zadok ~> Thomas, Zadok
		Chŏn, Sŏng-u !!
		Lü, Shichen ~> Lu, Shichen
		Chen, Qiang, 1969- !!
		Earl, Andy !!
		Coutermarsh, A. Barry, 1950- !!
		Avicenna, A. !!
		D. Avicenna !!
		Maimonides ~> Maimonides, Moses, 1135-1204
		Mark Twain Library !!
		Mark Twain and Ludwig van Beethoven !!
		Twain, Mark; Beethoven, Ludwig van, 1770-1827 !!
		Twain, Mark (Fictitious character) !!
		Shakespeare, William. Hamlet ~> Shakespeare, William, 1564-1616
		Shakespeare, William, 1564-1616. Hamlet ~> Shakespeare, William, 1564-1616
		Unknown !!`)
}

func TestMatch_Dates(t *testing.T) {
	expect(t, corpusView(), reconcile.Balanced, `
		Twain, Mark, 1835- => Twain, Mark, 1835-1910
		(1835-1910) Mark Twain => Twain, Mark, 1835-1910
		Twain, Mark, b. 1835 => Twain, Mark, 1835-1910
		Twain, Mark, d. 1910 => Twain, Mark, 1835-1910
		Twain, M., 1835-1910 => Twain, Mark, 1835-1910
		Twian, Mark, 1835-1910 => Twain, Mark, 1835-1910
		Twain, Mark, 1835-1911 ~> Twain, Mark, 1835-1910
		Twain, Mark, 1935- ~> Twain, Mark, 1835-1910
		Twain, Mark, -1835 !!
		Chidester, A. H., 1914-1978 => Chidester, A. H. (Alfred Herman), 1914-
		Chidester, A. H. (Alfred Herman), -1914 !!
		Wexford, Ignatius, fl. 1755 => Wexford, Ignatius, active 1755
		Ovid, 43 B.C.-17 or 18 A.D. => Ovid, 43 B.C.-17 A.D. or 18 A.D.
		John Smith, 1580-1631 => Smith, John, 1580-1631
		John Smith ; birth=1580 => Smith, John, 1580-1631
		Smith, John ; birth=1580 => Smith, John, 1580-1631
		Smith, John, 1900-1950 !!
		Zebulon Haynes ; birth=1955 => Haynes, Zebulon, 1955-
		Zebulon Haynes ; year=1953 ~> Haynes, Zebulon, 1949-
		Mark Twain ; year=1820 ~> Twain, Mark, 1835-1910
		Twain, Mark, 1835-1910 ; year=1820 ~> Twain, Mark, 1835-1910
		Mark Twain ; year=1884 => Twain, Mark, 1835-1910
		Mark Twain ; year=1999 => Twain, Mark, 1835-1910`)
}

func TestMatch_Identifiers(t *testing.T) {
	expect(t, corpusView(), reconcile.Balanced, `
		http://id.loc.gov/authorities/names/n1 => Twain, Mark, 1835-1910
		fst00000001 => Dogs
		http://viaf.org/viaf/10000001/ ; in=lcnaf => Twain, Mark, 1835-1910
		https://www.wikidata.org/wiki/Q7245 => Twain, Mark, 1835-1910
		n 90000004 => Tolkien, J. R. R. (John Ronald Reuel), 1892-1973
		n90009999 !!
		John Smith ; viaf=49263071 => Smith, John, 1580-1631
		Zebulon Haynes ; isni=0000 0001 2103 2683 => Haynes, Zebulon, 1955-
		Twain, M. ; wikidata=Q7245 => Twain, Mark, 1835-1910
		Mark Twain ; viaf=49263071 !!
		Mark Twain ; wikidata=Q1 !!
		Twain, Mark, 1935- ; wikidata=Q7245 !!
		Oddfellow, Pat ; lccn=n90000041 ~> Oddfellow, Pat`)
	found := ask(t, corpusView(), reconcile.Balanced, " ; viaf=49263071 ; in=lcnaf")
	if len(found) != 1 || !found[0].Match || found[0].ID != "n3" {
		t.Errorf("an identifier without text gave %+v", found)
	}
}

func TestMatch_KeepsPseudonymsApart(t *testing.T) {
	expect(t, corpusView(), reconcile.Balanced, `
		Samuel Langhorne Clemens => Clemens, Samuel Langhorne, 1835-1910
		Samuel Langhorne Clemens ; in=viaf ~> Twain, Mark, 1835-1910
		Samuel Langhorne Clemens ; in=fast !!`)
}

func TestMatch_UntypedRecordsFollowTheRulesForPeople(t *testing.T) {
	expect(t, viewOf(`
		lcnaf - Smith, John
		lcnaf - Twain, Mark, 1835-1910
		lcnaf - Twain, Mark, 1835-1910. Speeches
		lcnaf - Athens (Ga.)
		lcnaf - Farrar, Straus, and Giroux
		lcnaf - United States. Bureau of Mines`), reconcile.Balanced, `
		Smith, John ~> Smith, John
		John Smith ~> Smith, John
		Mark Twain ; type=person => Twain, Mark, 1835-1910
		Athens, GA => Athens (Ga.)
		Farrar, Straus & Giroux => Farrar, Straus, and Giroux
		U.S. Bureau of Mines => United States. Bureau of Mines`)
}

func TestMatch_AWifeIsNotMeantByHerHusbandsName(t *testing.T) {
	expect(t, viewOf(`
		lcnaf person Quillfeather, Osbert Hale, 1899-1977
		lcnaf person Quillfeather, Vera, 1902-1991 | Quillfeather, Osbert, Mrs., 1902-1991
		lcnaf person Marrowby, Ilsabet | Marrowby-Thane, Ilsabet, Mrs.`), reconcile.Balanced, `
		Osbert Quillfeather ~> Quillfeather, Osbert Hale, 1899-1977
		Osbert Quillfeather ; year=1958 ~> Quillfeather, Osbert Hale, 1899-1977
		Mrs. Osbert Quillfeather => Quillfeather, Vera, 1902-1991
		Quillfeather, Osbert, 1902-1991 => Quillfeather, Vera, 1902-1991
		Ilsabet Marrowby-Thane ~> Marrowby, Ilsabet`)
}
