package xlsx

import (
	"bytes"
	"errors"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"
)

// longSheet is several batches long. Its rows have one, two or three cells.
func longSheet(t *testing.T, rows int) *Sheet {
	book := excelize.NewFile()
	for n := 1; n <= rows; n++ {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", n), new([]string{fmt.Sprint("name ", n), "b", "c"}[:1+n%3])); err != nil {
			t.Fatal(err)
		}
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	w, err := Open(bytes.NewReader(data.Bytes()), int64(data.Len()))
	if err != nil {
		t.Fatal(err)
	}
	return w.Sheets[0]
}

func TestRows_ComeInOrderUntilTheVisitorStops(t *testing.T) {
	const rows = 8000
	sheet, failure := longSheet(t, rows), errors.New("the visitor failed")
	for _, c := range []struct {
		stopAt    int
		with, end error
	}{{rows, nil, nil}, {1, ErrEnough, nil}, {rows / 2, ErrEnough, nil}, {rows / 2, failure, failure}, {rows, failure, failure}} {
		visited := 0
		err := sheet.Rows(func(row *Row) error {
			if visited++; row.Number != visited || row.Text(0) != fmt.Sprint("name ", visited) || row.Width() != 1+visited%3 {
				t.Fatalf("visit %d is to row %d, which has %q", visited, row.Number, row.Texts())
			}
			if visited == c.stopAt {
				return c.with
			}
			return nil
		})
		if visited != c.stopAt || !errors.Is(err, c.end) {
			t.Errorf("stopping at %d with %v: visited %d rows and got %v", c.stopAt, c.with, visited, err)
		}
	}
}
