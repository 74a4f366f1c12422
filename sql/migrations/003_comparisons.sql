-- Format 3: networks that were compared with null models. docs/database.md describes the tables.

CREATE TABLE networks (
    network_id  INTEGER PRIMARY KEY AUTOINCREMENT,
    nodes       INTEGER NOT NULL,
    links       INTEGER NOT NULL,
    directed    INTEGER NOT NULL,
    first_mode  INTEGER,                -- of two modes: the nodes below this number are the first
    network_key TEXT    NOT NULL UNIQUE -- a hash of this row and of its nodes and links
);

CREATE TABLE network_nodes (
    network_id INTEGER NOT NULL REFERENCES networks ON DELETE CASCADE,
    node       INTEGER NOT NULL,  -- from 0
    name       TEXT    NOT NULL,
    group_name TEXT,
    PRIMARY KEY (network_id, node)
) WITHOUT ROWID;

CREATE TABLE network_links (
    network_id INTEGER NOT NULL REFERENCES networks ON DELETE CASCADE,
    source     INTEGER NOT NULL,
    target     INTEGER NOT NULL,
    weight     REAL,
    PRIMARY KEY (network_id, source, target)
) WITHOUT ROWID;

-- What one command asked about one network. Its tests share one rule for what stands out. Lists are JSON arrays.
CREATE TABLE studies (
    study_id       INTEGER PRIMARY KEY AUTOINCREMENT,
    network_id     INTEGER NOT NULL REFERENCES networks,
    network        TEXT    NOT NULL,  -- its name
    format         TEXT,              -- of its file
    reader_notes   TEXT    NOT NULL,
    reader_doubts  TEXT    NOT NULL,
    null_models    TEXT    NOT NULL,
    statistics     TEXT    NOT NULL,  -- the built-in ones
    own_statistics TEXT    NOT NULL,  -- the names of the caller's functions
    connected      INTEGER NOT NULL,
    weights        TEXT,              -- the ensemble's, if they were given
    weight_table   TEXT,              -- their pairs of degree and weight, if they came from a table
    seed           TEXT    NOT NULL,
    version        TEXT    NOT NULL,
    checksum       INTEGER NOT NULL,  -- of this row and of its observables
    study_key      TEXT    NOT NULL UNIQUE  -- the same for the same question in any database
);

-- One row for each statistic, or for each of its parts.
CREATE TABLE study_observables (
    study_id   INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE,
    place      INTEGER NOT NULL,
    observable TEXT    NOT NULL,
    built_in   TEXT,  -- the statistic that it belongs to; NULL for the caller's own
    observed   REAL,
    PRIMARY KEY (study_id, place)
) WITHOUT ROWID;

-- One row for each network and null.
CREATE TABLE comparisons (
    comparison_id INTEGER PRIMARY KEY AUTOINCREMENT,
    study_id      INTEGER NOT NULL REFERENCES studies,
    network       TEXT    NOT NULL,
    null_model    TEXT    NOT NULL,
    samples       INTEGER NOT NULL,  -- once it is complete
    seed          TEXT    NOT NULL,
    status        TEXT    NOT NULL,  -- complete, unfinished, or partial (other shards hold the rest)
    room          TEXT,              -- how much the null leaves to chance; these four are NULL before the pilot
    notes         TEXT,
    warnings      TEXT,
    checksum      INTEGER,           -- of those three and of the fitted weights
    UNIQUE (study_id, null_model)
);

CREATE TABLE fitted_weights (
    comparison_id INTEGER NOT NULL REFERENCES comparisons ON DELETE CASCADE,
    degree        INTEGER NOT NULL,
    weight        REAL    NOT NULL,
    PRIMARY KEY (comparison_id, degree)
) WITHOUT ROWID;

-- The blocks of samples that this database holds or is to draw.
CREATE TABLE null_blocks (
    comparison_id INTEGER NOT NULL REFERENCES comparisons ON DELETE CASCADE,
    block         INTEGER NOT NULL,
    samples       INTEGER NOT NULL DEFAULT 0,  -- drawn so far
    checksum      INTEGER,                     -- of their rows in the next three tables
    PRIMARY KEY (comparison_id, block)
) WITHOUT ROWID;

CREATE TABLE null_values (
    comparison_id INTEGER NOT NULL REFERENCES comparisons ON DELETE CASCADE,
    place         INTEGER NOT NULL,
    sample        INTEGER NOT NULL,  -- from 1
    value         REAL,
    PRIMARY KEY (comparison_id, place, sample)
) WITHOUT ROWID;

-- For undirected networks of one mode: each sample's curves, in the bin that starts at this degree.
CREATE TABLE null_curves (
    comparison_id    INTEGER NOT NULL REFERENCES comparisons ON DELETE CASCADE,
    sample           INTEGER NOT NULL,
    degree           INTEGER NOT NULL,
    probability      REAL,
    neighbour_degree REAL,
    rich_club        REAL,  -- the links among the nodes of this degree or more
    local_clustering REAL,
    PRIMARY KEY (comparison_id, sample, degree)
) WITHOUT ROWID;

-- For the strengths null: the root mean square error of a sample's strengths, over their spread.
CREATE TABLE strength_errors (
    comparison_id INTEGER NOT NULL REFERENCES comparisons ON DELETE CASCADE,
    sample        INTEGER NOT NULL,
    error         REAL    NOT NULL,
    PRIMARY KEY (comparison_id, sample)
) WITHOUT ROWID;

-- What `minifield compare` prints, for each study whose comparisons are all complete.
CREATE TABLE findings (
    comparison_id   INTEGER NOT NULL REFERENCES comparisons ON DELETE CASCADE,
    place           INTEGER NOT NULL,
    observable      TEXT    NOT NULL,
    observed        REAL,
    mean            REAL,
    sd              REAL,
    z               REAL,
    p               REAL,
    note            TEXT,
    stands_out      INTEGER NOT NULL,
    ratio           REAL,
    defined_samples INTEGER NOT NULL,
    PRIMARY KEY (comparison_id, place)
) WITHOUT ROWID;

CREATE VIEW null_samples AS
SELECT comparison_id, sample, observable, value
FROM comparisons JOIN study_observables USING (study_id) JOIN null_values USING (comparison_id, place);
