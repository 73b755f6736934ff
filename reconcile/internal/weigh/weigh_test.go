package weigh_test

import (
	"math"
	"testing"

	"authrecon/authorities"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/weigh"
)

func candidate(id string, features ...feature.ID) *weigh.Candidate {
	c := &weigh.Candidate{ID: id, Authority: authorities.LCNAF, Record: &authorities.Record{Authority: authorities.LCNAF, ID: id, Heading: id}}
	c.Features = feature.Of(features...)
	return c
}

func TestDecide_SharesTheOddsWithNoRecord(t *testing.T) {
	weak, strong := candidate("n1", feature.SameName), candidate("n2", feature.SameName, feature.BirthAgrees)
	ranked := []*weigh.Candidate{weak, strong}
	review := weigh.Decide(ranked, false)
	want := math.Exp2(strong.Sum) / (1 + math.Exp2(strong.Sum) + math.Exp2(weak.Sum))
	if ranked[0] != strong || !strong.Match || weak.Match || review || math.Abs(strong.Probability-want) > 1e-9 {
		t.Errorf("got %+v and %+v, review %v; want a match at %v", strong, weak, review, want)
	}
}

func TestDecide_HoldsBack(t *testing.T) {
	for doubt, c := range map[string]struct {
		ranked []*weigh.Candidate
		review bool
	}{
		"namesakes":    {[]*weigh.Candidate{candidate("n1", feature.SameWords), candidate("n2", feature.SameWords)}, true},
		"dates":        {[]*weigh.Candidate{candidate("n1", feature.SameWords, feature.TitleCited, feature.DatesNear)}, true},
		"partly alike": {[]*weigh.Candidate{candidate("n1", feature.ForenameDiffers)}, false},
	} {
		if review := weigh.Decide(c.ranked, false); c.ranked[0].Match || c.ranked[0].Doubt() != doubt || review != c.review {
			t.Errorf("%s: match %v, doubt %q, review %v", doubt, c.ranked[0].Match, c.ranked[0].Doubt(), review)
		}
	}
}

func TestDecide_OneHeadingInTwoVocabulariesIsNoTie(t *testing.T) {
	first, twin := candidate("n1", feature.SameWords), candidate("n1", feature.SameWords)
	twin.Authority, twin.Preference = authorities.FAST, 1
	if weigh.Decide([]*weigh.Candidate{twin, first}, false); !first.Match {
		t.Errorf("got %s", first.Reason())
	}
}

func TestDecide_OwnRecordGivesWay(t *testing.T) {
	for _, preferred := range []bool{false, true} {
		established, own := candidate("n1", feature.SameWords, feature.SameHeading), candidate("1", feature.SameWords, feature.SameHeading)
		own.Authority, own.Record.Local, own.Record.Preferred, own.Minted = "local", true, preferred, true
		weigh.Decide([]*weigh.Candidate{own, established}, false)
		if own.Match != preferred || established.Match == preferred || own.Features.Vetoed() == preferred {
			t.Errorf("preferred %v: the library's %q, the publisher's %q", preferred, own.Reason(), established.Reason())
		}
	}
}
