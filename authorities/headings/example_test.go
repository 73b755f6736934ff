package headings_test

import (
	"fmt"

	"authrecon/authorities/headings"
)

func ExampleParsePerson() {
	p := headings.ParsePerson("Dr. Ludwig van Beethoven (1770-1827)")[0]
	fmt.Printf("%s; %s; %s; %d\n", p.Surname, p.Forenames, p.Titles, p.Dates.Birth.Earliest)
	// Output: Beethoven; Ludwig; [Dr.]; 1770
}

func ExampleKey() {
	fmt.Println(headings.Key("Brontë, Charlotte, 1816-1855."))
	// Output: bronte charlotte 1816 1855
}
