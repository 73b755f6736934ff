package main

import "runtime/debug"

// release can be set at build time: -ldflags "-X main.release=1.2.3".
var release = "0.3.0"

// version is the release, with the commit where the build recorded one.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return release + "+" + setting.Value[:min(len(setting.Value), 8)]
			}
		}
	}
	return release
}
