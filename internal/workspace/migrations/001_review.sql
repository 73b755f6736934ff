-- A collection is the exports that describe the same holdings, and the scope of a decision.
CREATE TABLE collections (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    name    TEXT NOT NULL,
    -- The name without its case and spacing, by which it is found.
    key     TEXT NOT NULL UNIQUE,
    created TEXT NOT NULL
) STRICT;
