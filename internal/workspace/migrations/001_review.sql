-- A collection is the exports that describe the same holdings, and the scope of a decision.
CREATE TABLE collections (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    name    TEXT NOT NULL,
    -- The name without its case and spacing, by which it is found.
    key     TEXT NOT NULL UNIQUE,
    created TEXT NOT NULL
) STRICT;

-- A job is one uploaded export. Its export, matching and writing are bundles.
CREATE TABLE jobs (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    collection INTEGER NOT NULL REFERENCES collections ON DELETE CASCADE,
    name       TEXT NOT NULL,
    size       INTEGER NOT NULL,
    -- SHA-256 of the export, by which the same file is known again.
    digest     TEXT NOT NULL,
    person     TEXT NOT NULL,
    created    TEXT NOT NULL,
    settings   TEXT NOT NULL,
    -- 1 once the user has confirmed the settings.
    started    INTEGER NOT NULL DEFAULT 0,
    -- The values that the user has taken out of their groups, as a JSON list.
    apart      TEXT NOT NULL DEFAULT '[]',
    export     INTEGER NOT NULL,
    matching   INTEGER NOT NULL DEFAULT 0,
    writing    INTEGER NOT NULL DEFAULT 0,
    -- The last matching whose differences the user has seen.
    seen       INTEGER NOT NULL DEFAULT 0
) STRICT;

-- A bundle is large data in small pieces, so that storing it never holds up a decision. It does not change once a job refers to it.
CREATE TABLE bundles (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    created TEXT NOT NULL
) STRICT;

CREATE TABLE pieces (
    bundle INTEGER NOT NULL REFERENCES bundles,
    name   TEXT NOT NULL,
    number INTEGER NOT NULL,
    -- Zstandard.
    data   BLOB NOT NULL,
    UNIQUE (bundle, name, number)
) STRICT;

-- An act is what a person did at one stroke. Acts, decisions and flags are appended, and never changed.
CREATE TABLE acts (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    collection INTEGER NOT NULL REFERENCES collections ON DELETE CASCADE,
    -- 0 for the command line and for decisions files. The job may since have been deleted.
    job        INTEGER NOT NULL,
    person     TEXT NOT NULL,
    time       TEXT NOT NULL,
    summary    TEXT NOT NULL,
    -- An act that another undoes counts for nothing.
    undoes     INTEGER UNIQUE
) STRICT;
CREATE INDEX acts_of_job ON acts (job, person);

-- Of a collection's decisions with the same key and scope (kind to item), the last stands. An empty answer clears.
CREATE TABLE decisions (
    id          INTEGER PRIMARY KEY AUTOINCREMENT,
    act         INTEGER NOT NULL REFERENCES acts ON DELETE CASCADE,
    key         TEXT NOT NULL,
    value       TEXT NOT NULL,
    kind        TEXT NOT NULL,
    fields      TEXT NOT NULL,
    years       TEXT NOT NULL,
    identifier  TEXT NOT NULL,
    items       TEXT NOT NULL,
    item        TEXT NOT NULL,
    answer      TEXT NOT NULL,
    -- What the answer stood for when it was given.
    heading     TEXT NOT NULL,
    record      TEXT NOT NULL,
    person      TEXT NOT NULL,
    time        TEXT NOT NULL,
    note        TEXT NOT NULL,
    -- The user's own columns of a decisions file, as JSON, or empty.
    own_columns TEXT NOT NULL,
    -- 1 if it holds in all collections.
    everywhere  INTEGER NOT NULL
) STRICT;
CREATE INDEX decisions_of_value ON decisions (key);
CREATE INDEX decisions_of_act ON decisions (act);

-- Of a collection's flags with the same key and kind, the last stands.
CREATE TABLE flags (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    act       INTEGER NOT NULL REFERENCES acts ON DELETE CASCADE,
    key       TEXT NOT NULL,
    kind      TEXT NOT NULL,
    raised    INTEGER NOT NULL,
    colleague TEXT NOT NULL,
    note      TEXT NOT NULL
) STRICT;
CREATE INDEX flags_of_value ON flags (key);
CREATE INDEX flags_of_act ON flags (act);

CREATE VIEW standing_acts AS
    SELECT * FROM acts WHERE NOT EXISTS (SELECT 1 FROM acts AS undoing WHERE undoing.undoes = acts.id);

-- The sites that have asked for the library's own lists under "authrecon open", and that the user has allowed.
CREATE TABLE allowed_origins (origin TEXT PRIMARY KEY) STRICT;
