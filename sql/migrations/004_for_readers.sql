-- The views of format 4, in memory, for a reader of an older file.

CREATE TEMP VIEW results AS
SELECT run_id, ensemble, weights, nodes, links, 2.0 * links / nodes AS mean_degree,
       observable, NULL AS part, mean, error, tau, ess, samples, beta, method
FROM summaries JOIN runs USING (run_id);

CREATE TEMP TABLE measurements (run_id, chain, sweep, observable, part, value);
