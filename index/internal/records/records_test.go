package records

import (
	"reflect"
	"testing"

	"authrecon/authorities"
)

func TestCopyOf_SharesNoList(t *testing.T) {
	var r authorities.Record
	original := reflect.ValueOf(&r).Elem()
	for _, list := range original.Fields() {
		if list.Kind() == reflect.Slice {
			list.Set(reflect.MakeSlice(list.Type(), 1, 1))
		}
	}
	copied := reflect.ValueOf(copyOf(&r)).Elem()
	for field, list := range original.Fields() {
		if list.Kind() == reflect.Slice && list.Pointer() == copied.FieldByIndex(field.Index).Pointer() {
			t.Errorf("%s is shared", field.Name)
		}
	}
}
