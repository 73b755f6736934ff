package reconcile_test

import (
	"fmt"
	"strings"
	"testing"

	"authrecon/reconcile"
)

// namesakes are invented, as are their works.
const namesakes = `
lcnaf person Smith, John | cites=His Tides of the Wexcombe estuary, 1961: | cites=OCLC, May 3, 2019
lcnaf person Smith, John, 1921- | cites=Poems, 1960: | occupation=Poets
lcnaf person Smith, John, 1925- | cites=Quellhorst, Ulrike. Bridges of Mercia, c1962: | occupation=Photographers
lcnaf person Smith, John, 1930-
lcnaf title Smith, John, 1930- Salt and ashes
lcnaf person Vantongeren, Ilse | cites=Cloud databases, 2019:
lcnaf person Pennywhistle, Orla | active=1995
lcnaf person Oxendale, Thaddeus | cites=Cloud storage, 2019:
lcnaf person Oxendale, Thaddeus, 1835-1910
lcnaf person Larkmoor, Edith
lcnaf person Larkmoor, Edith, 1862-1937 | Larkmoor, Edith Newbold, 1862-1937 | Ларкмур, Эдит, 1862-1937
lcnaf person Tamburo, Aldo, 1850-1920
lcnaf person Tamburo, Giuseppe, 1813-1901 | Tamburo, Joseph, 1813-1901 | Тамбуро, Джузеппе, 1813-1901 | cites=The gondolier's farewell, 1851:
lcnaf person Tamburo, Mrs.
lcnaf person Birkhoff, Ferdinand Wilhelm von, 1803-1863 | cites=His Alpine horn echoes ... 1850:
lcnaf person Wren, Alice | cites=Alice Wren : paintings, 1990:
lcnaf person Wren, Alice, 1950- | cites=Soil survey of Kitsap County, 1990:
`

func TestMatch_Titles(t *testing.T) {
	expect(t, viewOf(namesakes), reconcile.Balanced, `
		John Smith !!
		John Smith ; title=The tides of the Wexcombe estuary : a study => Smith, John
		Smith, J. ; title=TIDES OF THE WEXCOMB ESTUARY => Smith, John
		John Smith ; title=Salt and ashes => Smith, John, 1930-
		John Smith ; title=Poems ; year=1960 ~> Smith, John, 1921-
		John Smith ; title=An unheard-of book !!
		John Smith ; title=Tides of the Wexcombe estuary ; birth=1921 !!
		Mrs. John Smith ; title=Tides of the Wexcombe estuary ~> Smith, John
		Ilse Vantongeren ; title=An unheard-of book => Vantongeren, Ilse
		Alice Wren ; title=Alice Wren : paintings !!
		Alice Wren ; title=Soil survey of King County !!
		Tamburo ; title=The gondolier's farewell : ballad => Tamburo, Giuseppe, 1813-1901
		Signor Tamburo ; title=Gondolier's farewell => Tamburo, Giuseppe, 1813-1901
		Aldo Tamburo ; title=The gondolier's farewell => Tamburo, Aldo, 1850-1920
		Ferd. W. Birkhoff ; year=1850 => Birkhoff, Ferdinand Wilhelm von, 1803-1863
		F. W. v. Birkhoff ; year=1850 => Birkhoff, Ferdinand Wilhelm von, 1803-1863
		Fr. Birkhoff ; title=Alpine horn echoes for the piano => Birkhoff, Ferdinand Wilhelm von, 1803-1863`)
}

func TestMatch_TimeAndProminence(t *testing.T) {
	expect(t, viewOf(namesakes), reconcile.Balanced, `
		Ilse Vantongeren ; year=2015 => Vantongeren, Ilse
		Ilse Vantongeren ; year=1890 ~> Vantongeren, Ilse
		Orla Pennywhistle ; year=1890 ~> Pennywhistle, Orla
		Thaddeus Oxendale !!
		Thaddeus Oxendale ; year=1890 => Oxendale, Thaddeus, 1835-1910
		Thaddeus Oxendale ; year=2018 => Oxendale, Thaddeus
		Edith Larkmoor ; year=1920 ~> Larkmoor, Edith, 1862-1937
		Edith Larkmoor ~> Larkmoor, Edith, 1862-1937
		Tamburo ~> Tamburo, Giuseppe, 1813-1901
		L.A. Tamburo ; title=The gondolier's farewell !!`)
}

func TestMatch_CompanyTradeAndControl(t *testing.T) {
	expect(t, viewOf(namesakes), reconcile.Balanced, `
		John Smith ; with=Birch, H. | Ulrike Quellhorst => Smith, John, 1925-
		John Smith ; with=Quellhorst, Berta !!
		John Smith ; role=photographer ~> Smith, John, 1925-
		John Smith ; role=pht ~> Smith, John, 1925-
		Smith, John, photographer ~> Smith, John, 1925-
		Smith, John. ; pcc= => Smith, John
		John Smith ; pcc= !!`)
}

func TestMatch_FindsTheCitedAmongAnyNumberOfNamesakes(t *testing.T) {
	var records strings.Builder
	for i := range 600 {
		fmt.Fprintf(&records, "lcnaf person Smith, John, %d- | Smith, Jack, %[1]d- | cites=Book %[1]d, 1999:\n", 1300+i)
	}
	view := viewOf(records.String() + "lcnaf person Smith, Josiah | cites=Tides of the Wexcombe estuary, 1961:")
	found := ask(t, view, reconcile.Balanced, "J. Smith ; title=Tides of the Wexcombe estuary")
	if !found[0].Match || found[0].Heading != "Smith, Josiah" || !strings.Contains(found[0].Reason, "the record cites this title") {
		t.Errorf("got %+v", found[0])
	}
}

func TestMatch_ManyVariants(t *testing.T) {
	record := "viaf person Alder, Marten, 1900-1980 | id=1000001 | Альдер, Мартен | Alder, M. J. | 阿尔德"
	for i := range 40 {
		record += fmt.Sprintf(" | Alderis, Mart%c", 'a'+i%26)
	}
	expect(t, viewOf(record), reconcile.Balanced, `
		Мартен Альдер => Alder, Marten, 1900-1980
		Marten J. Alder => Alder, Marten, 1900-1980
		阿尔德 => Alder, Marten, 1900-1980
		Мартен Альдре ~> Alder, Marten, 1900-1980`)
}

func TestMatch_GuessesAreNotSure(t *testing.T) {
	view := viewOf(`
		lcsh topic Autonomy
		lcsh topic Dogs
		lcsh topic Dog (Fictitious character)
		lcsh topic Buddhism and philosophy
		lcsh topic Philosophy
		lcsh topic Art, Cuban
		lcsh topic Applied sums | reference
		lcsh topic Northern . . .
		lcnaf corporate Transit Research Association of Mercia | TRAM
		lcnaf person Tanabe, Akira, 1901-1980
		lcnaf person Anvers-Boulanger, Auguste, 1806-1871
		lcnaf person Thomas, à Kempis, 1380-1471`)
	expect(t, view, reconcile.Balanced, `
		Autotomy ~> Autonomy
		dog => Dogs
		Buddhism and philosphy => Buddhism and philosophy
		Arts, Cuban ~> Art, Cuban
		Applied sums !!
		Northern !!
		TRAM ~> Transit Research Association of Mercia
		trams ; type=subject !!
		Mrs. Akira Tanabe ~> Tanabe, Akira, 1901-1980
		M. Anvers-Boulanger, 1806-1871 => Anvers-Boulanger, Auguste, 1806-1871
		Thomas à Kempis => Thomas, à Kempis, 1380-1471`)
	if doubt := ask(t, view, reconcile.Balanced, "Autotomy")[0].Doubt; doubt != "spelling" {
		t.Errorf("the doubt is %q", doubt)
	}
	if notes, err := reconcile.Notes(view, "Applied sums"); len(notes) != 1 {
		t.Errorf("got %q, %v", notes, err)
	}
}

func TestMatch_AnExactVariantBeatsAPlural(t *testing.T) {
	expect(t, viewOf("lcsh topic Grey people | Greys\nlcsh topic Grey"), reconcile.Balanced, `Greys => Grey people`)
}
