package lexicon

import "testing"

func TestSubLists_LieWithinTheirLists(t *testing.T) {
	titles := Set{}.with(Honorifics, Ranks)
	for _, pair := range [][2]Set{
		{DoubtfulTitles, titles}, {Dignities, titles}, {WifeTitles, titles}, {ForenameParticles, Particles}, {AlsoSurnames, Forenames}, {AlsoPlaces, Forenames},
	} {
		for word := range pair[0] {
			if !pair[1][word] {
				t.Errorf("%q is in a sub-list, and not in the list above it", word)
			}
		}
	}
}

func TestEntries_AreFolded(t *testing.T) {
	if Regions["wva"] != "West Virginia" || Qualifiers["quebec"] != "Québec" || !Relators["thesisadvisor"] || Levels["bureau"] != 4 || Relators["#"] {
		t.Error(Regions["wva"], Qualifiers["quebec"], Relators["thesisadvisor"], Levels["bureau"])
	}
}
