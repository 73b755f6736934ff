package profile

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"
)

// Default names the profile that is used when the user names none.
const Default = "dublin-core"

//go:embed builtin/*.yaml
var builtinFiles embed.FS

var builtinNames = []string{Default, "marc", "omeka-gear", "contentdm-byu", "contentdm-lectures", "cdl-directory"}

var builtins = sync.OnceValue(func() []*Profile {
	profiles := make([]*Profile, len(builtinNames))
	for i, name := range builtinNames {
		text, err := Source(name)
		if err == nil {
			profiles[i], err = Parse(text)
		}
		if err != nil {
			panic(fmt.Sprintf("built-in profile %s: %v", name, err))
		}
	}
	return profiles
})

// Builtins lists the built-in profiles, the default first. They are shared and must not be changed.
func Builtins() []*Profile { return slices.Clone(builtins()) }

func builtinIndex(name string) (int, error) {
	if name = strings.ToLower(strings.TrimSpace(name)); name == "" {
		return 0, nil
	}
	if at := slices.Index(builtinNames, name); at >= 0 {
		return at, nil
	}
	return 0, fmt.Errorf("there is no built-in profile %.80q; %s", name, advice(name, builtinNames))
}

// Builtin returns a built-in profile, which must not be changed. The name "" is Default.
func Builtin(name string) (*Profile, error) {
	at, err := builtinIndex(name)
	if err != nil {
		return nil, err
	}
	return builtins()[at], nil
}

// Source is a built-in profile's YAML, comments included, for a user to copy and edit.
func Source(name string) ([]byte, error) {
	at, err := builtinIndex(name)
	if err != nil {
		return nil, err
	}
	return builtinFiles.ReadFile("builtin/" + builtinNames[at] + ".yaml")
}

// Resolve takes a built-in profile's name or a profile's text. It never reads a file.
func Resolve(nameOrText string) (*Profile, error) {
	if strings.ContainsAny(strings.TrimSpace(nameOrText), "\r\n{") {
		return Parse([]byte(nameOrText))
	}
	return Builtin(nameOrText)
}

// Load takes a built-in profile's name or else the path of a file.
func Load(nameOrPath string) (*Profile, error) {
	p, noBuiltin := Builtin(nameOrPath)
	if noBuiltin == nil {
		return p, nil
	}
	file, err := os.Open(nameOrPath) //nolint:gosec // the user's own choice of file
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(nameOrPath, `./\`) {
		return nil, fmt.Errorf("%w, or the path of a profile file", noBuiltin)
	}
	if err != nil {
		return nil, fmt.Errorf("read the profile: %w", err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if err != nil {
		return nil, fmt.Errorf("read the profile: %w", err)
	}
	switch p, err = Parse(data); {
	case errors.Is(err, errNoProfile), errors.Is(err, errEmptyProfile):
		// Only the commands load by path. The page shows Parse's errors, which therefore name no command.
		return nil, fmt.Errorf(`%s: %w ("authrecon profiles dublin-core" prints one to start from)`, nameOrPath, err)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", nameOrPath, err)
	}
	return p, nil
}
