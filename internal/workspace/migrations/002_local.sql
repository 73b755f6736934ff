-- The library's own authority file. Times are Unix seconds.

-- Every change, in order. The mark tells a change from another that got its number after a backup was restored.
CREATE TABLE local_changes (
  revision    INTEGER PRIMARY KEY,
  mark        TEXT NOT NULL,
  id          TEXT NOT NULL, -- '' for a change of the settings
  action      TEXT NOT NULL,
  at          INTEGER NOT NULL,
  who         TEXT NOT NULL,
  record      TEXT NOT NULL, -- JSON of the record after the change
  old_heading TEXT NOT NULL  -- set if the change took a heading out of use
) STRICT;
CREATE INDEX local_changes_of_record ON local_changes (id);

-- A row is never deleted, so an id is never given again.
CREATE TABLE local_records (
  id        TEXT PRIMARY KEY,
  list      TEXT NOT NULL,
  record    TEXT NOT NULL, -- JSON
  gave      TEXT NOT NULL, -- JSON of what its merge added to the other record, or ''
  created   INTEGER NOT NULL,
  changed   INTEGER NOT NULL,
  revision  INTEGER NOT NULL,
  -- The rest is derived from the record, for searching.
  in_use    INTEGER NOT NULL,
  successor TEXT NOT NULL,
  naco      TEXT NOT NULL,
  words     TEXT NOT NULL
) STRICT;
CREATE INDEX local_records_by_revision ON local_records (list, revision);
CREATE INDEX local_records_by_successor ON local_records (successor) WHERE successor != '';
CREATE INDEX local_records_by_heading ON local_records (naco, in_use, words);

-- The links of the records that are in use.
CREATE TABLE local_links (
  id   TEXT NOT NULL,
  link TEXT NOT NULL,
  PRIMARY KEY (id, link)
) STRICT, WITHOUT ROWID;
CREATE INDEX local_links_by_link ON local_links (link);

CREATE TABLE local_lists (name TEXT PRIMARY KEY) STRICT;

CREATE TABLE local_settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

-- What the last check found: another record that may be the same.
CREATE TABLE local_proposals (
  id          TEXT NOT NULL,
  other       TEXT NOT NULL,
  duplicate   INTEGER NOT NULL, -- the other is a local record too
  sure        INTEGER NOT NULL,
  probability REAL NOT NULL,
  reason      TEXT NOT NULL,
  PRIMARY KEY (id, other)
) STRICT, WITHOUT ROWID;

-- The pairs of which a person has said that they are not the same.
CREATE TABLE local_differences (
  id    TEXT NOT NULL,
  other TEXT NOT NULL,
  PRIMARY KEY (id, other)
) STRICT, WITHOUT ROWID;
