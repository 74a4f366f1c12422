-- Format 4: any statistic of a run, by its name.

-- What --mean-degree and --snapshots asked for.
ALTER TABLE runs ADD COLUMN asked_mean_degree REAL;
ALTER TABLE runs ADD COLUMN asked_snapshots INTEGER;

-- The further statistics that a run's chains measure as they go.
CREATE TABLE run_statistics (
    run_id     INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    observable TEXT    NOT NULL,
    stride     INTEGER NOT NULL,
    PRIMARY KEY (run_id, observable)
) WITHOUT ROWID;

-- Every name under which a run has values, such as distances[3]: the observable distances, with the part 3.
CREATE TABLE measured_parts (
    run_id     INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    name       TEXT    NOT NULL,
    observable TEXT    NOT NULL,
    part       NUMERIC,
    PRIMARY KEY (run_id, name)
) WITHOUT ROWID;

-- Each measured graph has a row under the observable's bare name. If that has parts, the row holds the value of a part
-- that the graph lacks.
CREATE TABLE measured_values (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    chain  INTEGER NOT NULL,
    name   TEXT    NOT NULL,
    sweep  INTEGER NOT NULL,
    value  REAL,
    PRIMARY KEY (run_id, chain, name, sweep)
) WITHOUT ROWID;

CREATE TABLE measured_chains (
    run_id   INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    chain    INTEGER NOT NULL,
    checksum INTEGER NOT NULL,  -- the sum of those of its rows in measured_values
    PRIMARY KEY (run_id, chain)
) WITHOUT ROWID;

-- The definitions of `measure --derived`. Their values are in summaries.
CREATE TABLE derived_quantities (
    run_id    INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    name      TEXT    NOT NULL,
    aggregate TEXT    NOT NULL,
    PRIMARY KEY (run_id, name)
) WITHOUT ROWID;

-- A table of the user's own that has the name of one of these views stays as it is.

CREATE VIEW IF NOT EXISTS measurements AS
SELECT p.run_id AS run_id, c.chain AS chain, g.sweep AS sweep, p.observable AS observable, p.part AS part,
       CASE WHEN v.sweep IS NULL THEN g.value ELSE v.value END AS value
FROM measured_parts p
CROSS JOIN measured_chains c ON c.run_id = p.run_id
CROSS JOIN measured_values g ON g.run_id = p.run_id AND g.chain = c.chain AND g.name = p.observable
LEFT JOIN measured_values v ON v.run_id = p.run_id AND v.chain = c.chain AND v.name = p.name AND v.sweep = g.sweep;

-- Every mean of every complete run, however it was measured or derived.
CREATE VIEW IF NOT EXISTS results AS
SELECT r.run_id AS run_id, ensemble, weights, nodes, links, coalesce(asked_mean_degree, 2.0 * links / nodes) AS mean_degree,
       coalesce(p.observable, s.observable) AS observable, part, mean, error, tau, ess, samples, beta, method
FROM summaries s
JOIN runs r ON r.run_id = s.run_id
LEFT JOIN measured_parts p ON p.run_id = s.run_id AND p.name = s.observable;
