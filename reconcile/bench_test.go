package reconcile_test

import (
	"fmt"
	"strings"
	"testing"

	"authrecon/reconcile"
)

// BenchmarkMatch_Variants has twelve namesakes with as many variants as VIAF gives the well known, and with one.
func BenchmarkMatch_Variants(b *testing.B) {
	for _, variants := range []int{1, 300} {
		var records strings.Builder
		for i := range 12 {
			fmt.Fprintf(&records, "viaf person Alder, Marten, %d- | id=%d", 1900+5*i, 1000000+i)
			for v := range variants {
				// One in ten has the same surname. The others are as in other languages and scripts.
				surname := []string{"Alder", "Olders", "Альдер", "Alderis", "アルダー", "Aldera", "Elder", "Älder", "Aldr", "Alderius"}[v%10]
				fmt.Fprintf(&records, " | %s, Mart%c%c, %d-", surname, 'a'+v%26, 'a'+v/26, 1900+5*i)
			}
			records.WriteString("\n")
		}
		matcher := reconcile.New(viewOf(records.String()), reconcile.Balanced)
		b.Run(fmt.Sprint(variants), func(b *testing.B) {
			for b.Loop() {
				for _, text := range []string{"Marten Alder", "Alder, M.", "Alder, Marten, 1910-", "Marten J. Alder"} {
					if found, err := matcher.Match(b.Context(), reconcile.Query{Text: text}); len(found) == 0 {
						b.Fatal(text, err)
					}
				}
			}
		})
	}
}
