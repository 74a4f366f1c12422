-- Format 2. Checkpoints written from here on name their parts; those of format 1 stay as they are.

-- What `minifield summary` prints, for each complete run.
CREATE TABLE summaries (
    run_id     INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    observable TEXT    NOT NULL,
    mean       REAL    NOT NULL,
    error      REAL,              -- allows for autocorrelation; 0 for a constant, NULL for too few samples
    tau        REAL,              -- in sweeps
    ess        REAL,              -- the effective sample size, over all chains
    r_hat      REAL,
    samples    INTEGER NOT NULL,
    PRIMARY KEY (run_id, observable)
) WITHOUT ROWID;

-- What the scouts found before a chain began, for a model that is not known to have one phase.
CREATE TABLE phases (
    run_id    INTEGER NOT NULL,
    chain     INTEGER NOT NULL,
    least_tau REAL    NOT NULL,  -- the sweeps that the slowest count of hubs takes to change
    doubt     TEXT,              -- NULL if the scouts met; otherwise the phases that they stayed in
    PRIMARY KEY (run_id, chain),
    FOREIGN KEY (run_id, chain) REFERENCES chains ON DELETE CASCADE
) WITHOUT ROWID;
