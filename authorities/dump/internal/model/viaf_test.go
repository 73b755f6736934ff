package model

import "testing"

func TestModels_ChooseHeading(t *testing.T) {
	for want, labels := range map[string][]viafLabel{
		"LC":      {{"Many", libraryHeading}, {"Many", libraryHeading}, {"LC", lcHeading}},
		"Latin":   {{"Доу", libraryHeading}, {"Доу", libraryHeading}, {"Latin", libraryHeading}, {"English", englishLabel}},
		"Many":    {{"Few", libraryHeading}, {"Many", libraryHeading}, {"Many", libraryHeading}},
		"English": {{"Autre", clusterLabel}, {"English", englishLabel}, {"", lcHeading}},
		"A":       {{"B", anyName}, {"A", anyName}},
	} {
		if got := chooseHeading(labels); got != want {
			t.Errorf("chose %q, want %q", got, want)
		}
	}
}
