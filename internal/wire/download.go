package wire

import (
	"cmp"
	"path"
	"strings"

	"authrecon/reconcile/clean"
)

// DownloadName names a job's "file", "report" or "records" after its export, and gives the media type. Both are "" for anything else.
func DownloadName(export, which string, plan clean.Plan) (name, mediaType string) {
	ending := path.Ext(export)
	stem := strings.TrimSuffix(export, ending)
	switch which {
	case "file":
		if plan.MediaType == "application/zip" { // batches
			ending = ".zip"
		}
		return stem + "-clean" + ending, cmp.Or(plan.MediaType, "application/octet-stream")
	case "report":
		return stem + "-report.csv", "text/csv; charset=utf-8"
	case "records":
		return stem + "-authorities.mrc", "application/marc"
	}
	return "", ""
}
