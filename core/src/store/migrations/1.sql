-- Keys and preferences of this device alone.
CREATE TABLE local (
    key TEXT PRIMARY KEY,
    value BLOB NOT NULL
) STRICT;

-- One row for each transaction that used sequence numbers: its last one, and a random tag. A peer that remembers a
-- mark which is not here knows that this store was put back to a backup.
CREATE TABLE marks (
    seq INTEGER PRIMARY KEY,
    tag INTEGER NOT NULL
) STRICT;

CREATE TABLE authors (
    row INTEGER PRIMARY KEY,
    id BLOB NOT NULL UNIQUE,
    credential BLOB NOT NULL,
    first_seq INTEGER NOT NULL,
    seen_at INTEGER NOT NULL
) STRICT;

-- All from `lat` on is derived from the changes.
CREATE TABLE cases (
    row INTEGER PRIMARY KEY,
    id BLOB NOT NULL UNIQUE,
    kind INTEGER NOT NULL,
    creator BLOB NOT NULL,
    nonce BLOB NOT NULL,
    lat REAL,
    lon REAL,
    -- Its position has changed, so it goes to every area.
    roams INTEGER NOT NULL DEFAULT 0,
    urgent INTEGER NOT NULL DEFAULT 0,
    touched INTEGER NOT NULL DEFAULT 0,
    view BLOB
) STRICT;
CREATE INDEX cases_by_kind ON cases (kind, touched);
CREATE INDEX cases_by_creator ON cases (creator);

-- The truth. `origin` names the link that brought a change, so that it is not sent straight back. `delivery` is 0
-- while it is known to be here only, 1 once a rescuer has it and 2 once a coordinator has.
CREATE TABLE changes (
    seq INTEGER PRIMARY KEY,
    id BLOB NOT NULL UNIQUE,
    case_row INTEGER NOT NULL REFERENCES cases,
    author_row INTEGER NOT NULL REFERENCES authors,
    urgent INTEGER NOT NULL,
    origin INTEGER NOT NULL,
    delivery INTEGER NOT NULL,
    time INTEGER NOT NULL,
    seen_at INTEGER NOT NULL,
    envelope BLOB NOT NULL
) STRICT;
CREATE INDEX changes_by_case ON changes (case_row, delivery);
CREATE INDEX changes_by_author ON changes (author_row, case_row);
CREATE INDEX urgent_changes ON changes (seq) WHERE urgent = 1;

-- A row for each blob that a case wants. `held` bytes of it are here; it has a `seq` once it is whole and checked.
CREATE TABLE blobs (
    row INTEGER PRIMARY KEY AUTOINCREMENT,
    id BLOB NOT NULL,
    case_row INTEGER NOT NULL REFERENCES cases,
    class INTEGER NOT NULL,
    size INTEGER NOT NULL,
    held INTEGER NOT NULL DEFAULT 0,
    seq INTEGER UNIQUE,
    origin INTEGER NOT NULL DEFAULT 0,
    delivery INTEGER NOT NULL DEFAULT 0,
    -- Given up to the storage budget, and not fetched again unless asked for.
    dropped INTEGER NOT NULL DEFAULT 0,
    UNIQUE (id, case_row)
) STRICT;
CREATE INDEX blobs_by_case ON blobs (case_row);

CREATE TABLE blob_parts (
    blob_row INTEGER NOT NULL REFERENCES blobs ON DELETE CASCADE,
    start INTEGER NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (blob_row, start)
) STRICT;

-- Where sync with each device that this one has called left off.
CREATE TABLE peers (
    id BLOB PRIMARY KEY,
    state BLOB NOT NULL
) STRICT;

-- Blobs to give to a peer, or to fetch from it.
CREATE TABLE errands (
    peer BLOB NOT NULL,
    class INTEGER NOT NULL,
    blob_row INTEGER NOT NULL REFERENCES blobs ON DELETE CASCADE,
    give INTEGER NOT NULL,
    PRIMARY KEY (peer, class, blob_row)
) STRICT, WITHOUT ROWID;
CREATE INDEX errands_by_blob ON errands (blob_row);

CREATE TABLE refused (
    row INTEGER PRIMARY KEY,
    id BLOB NOT NULL UNIQUE,
    reason TEXT NOT NULL,
    at INTEGER NOT NULL,
    envelope BLOB
) STRICT;
