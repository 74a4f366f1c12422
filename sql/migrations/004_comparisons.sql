-- Format 4: comparisons.

-- The first samples on which its findings stand; NULL while it has none.
ALTER TABLE comparisons ADD COLUMN judged_samples INTEGER;
UPDATE comparisons SET judged_samples = samples WHERE comparison_id IN (SELECT comparison_id FROM findings);
