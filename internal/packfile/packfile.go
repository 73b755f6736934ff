// Package packfile says how a pack is known. A pack is a tar archive in Zstandard, after a frame that unpackers skip.
package packfile

import "bytes"

// Extension ends a pack's name.
const Extension = ".authpack"

// Start is that frame.
const Start = "\x50\x2a\x4d\x18\x0e\x00\x00\x00authrecon pack"

// Is reports whether a file that starts so is a pack.
func Is(head []byte) bool { return bytes.HasPrefix(head, []byte(Start)) }
