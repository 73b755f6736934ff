package api

import (
	"testing"

	"authrecon/internal/testenv/browser"
)

// TestBrowser starts Chromium once, and gives each case a tab.
func TestBrowser(t *testing.T) {
	ctx := browser.Start(t)
	for name, run := range map[string]func(*testing.T, browser.Tab){
		"WidgetFromAnotherOrigin":   browseWidget,
		"WidgetKeepsURIsInStep":     browseWidgetURIs,
		"WidgetHint":                browseWidgetHint,
		"WidgetLateAndNoReplies":    browseWidgetFailures,
		"SearchAndRecord":           browseSearch,
		"PrefixAndKey":              browsePrefixAndKey,
		"StarterSample":             browseStarterSample,
		"MarkupStaysText":           browseMarkup,
		"CleanARealExport":          browseClean,
		"ReloadAndLayout":           browseReload,
		"WithoutAWorkspace":         browsePlain,
		"NextExportKeepsTheHistory": browseNextExport,
		"TabsAndDataFollow":         browseTabs,
		"SearchDecidesNothing":      browseSearchInReview,
		"NothingIsDroppedUnasked":   browseLoss,
		"EvidenceAndSingleItems":    browseEvidence,
		"TwoPeople":                 browseTwoPeople,
		"TakeOverFromTheBrowser":    browseTakeOver,
		"CollectionsAndConflicts":   browseCollections,
		"LocalHeadingFromTheReview": browseEstablishInReview,
		"OfferedColumnsAndBatches":  browseOutputSettings,
		"ManyValues":                browseManyValues,
		"CleanFailuresAreShown":     browseCleanFailures,
	} {
		t.Run(name, func(t *testing.T) { run(t, browser.NewTab(ctx, t)) })
	}
}
