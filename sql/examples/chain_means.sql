-- Each chain's own means. Even chains start with equal degrees and odd ones with too many hubs,
-- so a difference between the two kinds means that the burn-in was too short.
SELECT run_id, chain, count(*) AS sweeps, avg(max_degree) AS max_degree, avg(leaf_share) AS leaf_share
FROM measured_sweeps
GROUP BY run_id, chain;
