-- Format 1: the tables. docs/database.md describes every column.

CREATE TABLE runs (
    run_id         INTEGER PRIMARY KEY AUTOINCREMENT,
    ensemble       TEXT    NOT NULL,
    weights        TEXT    NOT NULL,
    beta           REAL,
    nodes          INTEGER NOT NULL,
    links          INTEGER NOT NULL,
    method         TEXT    NOT NULL,
    seed           TEXT    NOT NULL,  -- decimal digits: half of all seeds overflow an INTEGER
    status         TEXT    NOT NULL,  -- complete, unfinished, or partial (other shards hold the rest)
    chains         INTEGER NOT NULL,
    fixed_burn_in  INTEGER,           -- these three are NULL where the chains choose
    fixed_sweeps   INTEGER,
    precision      REAL,
    measure_every  INTEGER NOT NULL,
    snapshot_every INTEGER,
    version        TEXT    NOT NULL,  -- of the program that registered the run
    run_key        TEXT    NOT NULL UNIQUE  -- the same for the same command in any database
);

-- The weights of a run whose weights came from a file.
CREATE TABLE run_weights (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    degree INTEGER NOT NULL,
    weight REAL    NOT NULL,
    PRIMARY KEY (run_id, degree)
) WITHOUT ROWID;

-- The chains that this database holds or is to sample.
CREATE TABLE chains (
    run_id         INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    chain          INTEGER NOT NULL,
    total_sweeps   INTEGER NOT NULL DEFAULT 0,  -- burn-in included
    burn_in_sweeps INTEGER,                     -- NULL until the burn-in is over
    moves          INTEGER,                     -- steps accepted while measuring; NULL if it cannot be stuck
    finished       INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (run_id, chain)
) WITHOUT ROWID;

CREATE TABLE sweeps (
    run_id        INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    chain         INTEGER NOT NULL,
    sweep         INTEGER NOT NULL,  -- from 1, burn-in included
    burn_in       INTEGER NOT NULL,
    max_degree    INTEGER,
    second_moment REAL,
    leaf_share    REAL,
    acceptance    REAL,
    giant_nodes   REAL,              -- these four at every measure_every-th measured sweep
    giant_links   REAL,
    triangles     INTEGER,
    assortativity REAL,
    PRIMARY KEY (run_id, chain, sweep)
) WITHOUT ROWID;

-- A chain's measured sweeps, cut into at most 32 consecutive blocks.
CREATE TABLE blocks (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    chain  INTEGER NOT NULL,
    block  INTEGER NOT NULL,
    sweeps INTEGER NOT NULL,
    PRIMARY KEY (run_id, chain, block)
) WITHOUT ROWID;

CREATE TABLE degree_blocks (
    run_id   INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    chain    INTEGER NOT NULL,
    block    INTEGER NOT NULL,
    degree   INTEGER NOT NULL,
    count    INTEGER NOT NULL,  -- nodes, summed over the block's sweeps
    examined INTEGER,           -- multi only: nodes in the graphs that were built
    clean    INTEGER,           -- those of them with no loop and no repeated link
    PRIMARY KEY (run_id, chain, block, degree)
) WITHOUT ROWID;

CREATE TABLE snapshots (
    run_id   INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    chain    INTEGER NOT NULL,
    sweep    INTEGER NOT NULL,
    encoding TEXT    NOT NULL,  -- u32le-pairs: two little-endian 32-bit node numbers per link
    checksum INTEGER NOT NULL,  -- CRC-32 of graph, as in zlib
    graph    BLOB    NOT NULL,
    PRIMARY KEY (run_id, chain, sweep)
);

-- The state of each chain after its last stored sweep, in parts. Only minifield reads it.
CREATE TABLE checkpoints (
    run_id   INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    chain    INTEGER NOT NULL,
    part     INTEGER NOT NULL,
    checksum INTEGER NOT NULL,
    state    BLOB    NOT NULL,
    PRIMARY KEY (run_id, chain, part)
);
