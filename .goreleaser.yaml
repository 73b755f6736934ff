# goreleaser release --snapshot --clean builds all of it into dist/, and publishes nothing.
version: 2
project_name: authrecon

builds:
  - main: ./cmd/authrecon
    env: [CGO_ENABLED=0]
    flags: [-trimpath]
    ldflags: ["-s -w -X main.release={{ .Version }}"]
    targets:
      - windows_amd64
      - darwin_arm64
      - linux_amd64
      - darwin_amd64 # not in CI
      - linux_arm64 # not in CI

archives:
  - name_template: '{{ .ProjectName }}_{{ .Version }}_{{ if eq .Os "darwin" }}macos{{ else }}{{ .Os }}{{ end }}_{{ .Arch }}'
    wrap_in_directory: true
    formats: [tar.gz]
    format_overrides:
      - {goos: windows, formats: [zip]}
    files: [README.md, CHANGELOG.md, LICENSE, "docs/*", {src: fixtures/sample-export.csv, strip_parent: true}]

nfpms:
  - formats: [deb]
    maintainer: The authrecon project
    description: Ties names and subjects to established headings, from a local index of library authority files.
    license: MIT
    section: text
    recommends: [xdg-utils]
    contents:
      - {src: deploy/authrecon.desktop, dst: /usr/share/applications/authrecon.desktop}
      - {src: api/internal/page/web/assets/icon.svg, dst: /usr/share/icons/hicolor/scalable/apps/authrecon.svg}
      - {src: LICENSE, dst: /usr/share/doc/authrecon/copyright}
      - {src: README.md, dst: /usr/share/doc/authrecon/README.md}
      - {src: "docs/*", dst: /usr/share/doc/authrecon/docs/}
      - {src: fixtures/sample-export.csv, dst: /usr/share/doc/authrecon/sample-export.csv}

checksum:
  name_template: checksums.txt

snapshot:
  version_template: '{{ envOrDefault "AUTHRECON_VERSION" "0.3.0" }}'

changelog:
  disable: true

release:
  disable: true
