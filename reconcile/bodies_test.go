package reconcile_test

import (
	"testing"

	"authrecon/reconcile"
)

func TestMatch_Bodies(t *testing.T) {
	expect(t, corpusView(), reconcile.Balanced, `
		U.S. Dept. of the Interior, Bureau of Mines => United States. Bureau of Mines
		Bureau of Mines, U.S. Department of the Interior => United States. Bureau of Mines
		United States / Department of the Interior / Bureau of Mines => United States. Bureau of Mines
		U.S. Department of the Interior Bureau of Mines => United States. Bureau of Mines
		US Bureau of Mines => United States. Bureau of Mines
		Dept. of Agriculture, Soil Conservation Service => United States. Soil Conservation Service
		USDA Soil Conservation Service => United States. Soil Conservation Service
		Soil Conservation Service ~> United States. Soil Conservation Service
		U.S. Geological Survey => Geological Survey (U.S.)
		NASA ~> United States. National Aeronautics and Space Administration
		Middlebury College. Dept. of French => Middlebury College. Department of French
		Department of French, Middlebury College => Middlebury College. Department of French
		Yale Univ. Library => Yale University. Library
		Library, Yale University => Yale University. Library
		Harper and Bros. => Harper & Brothers
		The Eastman Kodak Co. => Eastman Kodak Company
		Lakes Region Planning Commission ~> Lakes Region Planning Commission (N.H.)
		First Baptist Church, Athens, Ga. => First Baptist Church (Athens, Ga.)`)
}

func TestMatch_NeverTakesParentForSubunit(t *testing.T) {
	expect(t, corpusView(), reconcile.Balanced, `
		Middlebury College. Department of German !!
		Department of German, Middlebury College !!
		Middlebury College Choir !!
		Choir, Middlebury College !!
		Yale University !!
		Oak Ridge National Laboratory. Technical Information Service Extension !!
		Oak Ridge National Laboratory, Technical Information Service !!
		Oak Ridge National Laboratory. Applied Economics Office, Engineering Laboratory !!
		U.S. Dept. of the Interior, Bureau of Reclamation !!
		Bureau of Reclamation, U.S. Dept. of the Interior !!
		Division of Solid Fuels, U.S. Bureau of Mines !!
		United States. Department of Labor !!
		U.S. Department of Agriculture, Office of Inspector General !!
		Department of French !!
		Arizona Bureau of Mines !!
		Arizona. Bureau of Mines !!
		Ontario, Soil Conservation Service !!
		Geological Survey of Canada !!
		First Baptist Church ~> First Baptist Church (Athens, Ga.)
		First Baptist Church (Athens, Ohio) !!
		Lakes Region Planning Commission (Vt.) !!
		ACS !!
		Olympic Games ~> Olympic Games (26th : 1996 : Atlanta, Ga.)
		Olympic Games (27th : 2000 : Sydney, N.S.W.) !!`)
}

func TestMatch_Places(t *testing.T) {
	expect(t, corpusView(), reconcile.Balanced, `
		Athens, Georgia => Athens (Ga.)
		Athens, GA => Athens (Ga.)
		Athens Ga => Athens (Ga.)
		Athens, Georgia, USA => Athens (Ga.)
		Athens, Clarke County, Georgia ~> Athens (Ga.)
		Georgia--Athens => Athens (Ga.)
		Georgia -- Athens ; in=lcnaf => Athens (Ga.)
		Athens (Ga.) ; in=fast => Georgia--Athens
		Athens, Greece => Athens (Greece)
		St. Louis, Missouri => Saint Louis (Mo.)
		MontrÃ©al (QuÃ©bec) => MontrÃ©al (QuÃ©bec)
		Athens !!
		Antiquities !!
		Athens, Texas !!
		Paris ~> Paris (France)
		Paris, Texas !!`)
}
