-- The megabytes of graphs that each run holds. `minifield delete --run ID` gives them back.
SELECT run_id, weights, nodes,
       (SELECT total(length(graph)) FROM snapshots s WHERE s.run_id = runs.run_id) / 1e6 AS snapshots_mb,
       (SELECT total(length(state)) FROM checkpoints c WHERE c.run_id = runs.run_id) / 1e6 AS checkpoints_mb
FROM runs
ORDER BY snapshots_mb DESC;
