-- Format 4: comparisons.

-- The first samples on which its findings stand; NULL while it has none.
ALTER TABLE comparisons ADD COLUMN judged_samples INTEGER;
UPDATE comparisons SET judged_samples = samples WHERE comparison_id IN (SELECT comparison_id FROM findings);

-- Samples of two versions never mix, so a study may have a null once for each. SQLite cannot drop a constraint, and to make the
-- table anew would lose what users have added to it. So the constraint's index is given a name, by which it can be dropped.
PRAGMA writable_schema = ON;
UPDATE sqlite_schema SET sql = replace(sql, 'UNIQUE (study_id, null_model)', 'CHECK (samples > 0)') WHERE name = 'comparisons';
UPDATE sqlite_schema
SET name = 'comparisons_by_study', sql = 'CREATE UNIQUE INDEX comparisons_by_study ON comparisons (study_id, null_model)'
WHERE name = 'sqlite_autoindex_comparisons_1';
PRAGMA writable_schema = RESET;
DROP INDEX comparisons_by_study;
ALTER TABLE comparisons ADD COLUMN sampler_version INTEGER NOT NULL DEFAULT 1;
CREATE UNIQUE INDEX comparisons_by_study ON comparisons (study_id, null_model, sampler_version);

-- The caller's own nulls: each one's name, whether its copies had the network's names, and their checksum.
ALTER TABLE studies ADD COLUMN given_nulls TEXT NOT NULL DEFAULT '[]';

-- The share of the graphs that are at least as remarkable in any statistic as the network is in this one.
ALTER TABLE findings ADD COLUMN q REAL;
-- The rule that judged its findings: 1 had no q.
ALTER TABLE comparisons ADD COLUMN rule_version INTEGER;
UPDATE comparisons SET rule_version = 1 WHERE judged_samples IS NOT NULL;

-- What the rule needs of a sample beside its values: the parts of the caller's statistics that the network lacks, and checks.
CREATE TABLE null_extras (
    comparison_id INTEGER NOT NULL REFERENCES comparisons ON DELETE CASCADE,
    sample        INTEGER NOT NULL,
    place         INTEGER NOT NULL,
    name          TEXT    NOT NULL,
    value         REAL,
    absent        REAL,  -- the value of a graph that lacks it
    PRIMARY KEY (comparison_id, sample, place)
) WITHOUT ROWID;

-- The further options that were given, such as length_bins and club_degrees, as a JSON object.
ALTER TABLE studies ADD COLUMN choices TEXT NOT NULL DEFAULT '{}';

-- Each node has a position, or its distances from the nodes before it as little-endian doubles.
CREATE TABLE network_places (
    network_id INTEGER NOT NULL REFERENCES networks ON DELETE CASCADE,
    node       INTEGER NOT NULL,
    x          REAL,
    y          REAL,
    z          REAL,
    distances  BLOB,
    PRIMARY KEY (network_id, node)
);

-- By node or by pair, each row of findings names its node, with its mode if there are two; or else its pair.
ALTER TABLE findings ADD COLUMN node TEXT;
ALTER TABLE findings ADD COLUMN mode INTEGER;
ALTER TABLE findings ADD COLUMN first TEXT;
ALTER TABLE findings ADD COLUMN second TEXT;
-- By node, the network's values of the caller's statistics, one after the other, as little-endian doubles.
ALTER TABLE studies ADD COLUMN own_values BLOB NOT NULL DEFAULT x'';

-- By node or by pair, these take the place of null_values. Only minifield reads them.
CREATE TABLE null_sums (
    comparison_id INTEGER NOT NULL REFERENCES comparisons ON DELETE CASCADE,
    piece         INTEGER NOT NULL,
    bytes         BLOB    NOT NULL,
    checksum      INTEGER NOT NULL,
    PRIMARY KEY (comparison_id, piece)
);

-- The words of the flags that the network was read with; NULL if there were none, or an earlier version did not keep them.
ALTER TABLE studies ADD COLUMN reader_flags TEXT;
