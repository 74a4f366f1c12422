-- Format 1: the views. They use only what every SQLite has, so that other tools can read them.

-- The sweeps after the burn-in.
CREATE VIEW measured_sweeps AS
SELECT * FROM sweeps WHERE burn_in = 0;

-- Nodes of each degree, summed over the measured sweeps.
CREATE VIEW degree_counts AS
SELECT run_id, degree, sum(count) AS count
FROM degree_blocks
GROUP BY run_id, degree;

-- P_n: the share of the nodes that have each degree.
CREATE VIEW degree_distribution AS
SELECT run_id, degree, 1.0 * count / sum(count) OVER (PARTITION BY run_id) AS probability
FROM degree_counts;

-- For multi runs: the share of the nodes of each degree that have no loop and no repeated link.
CREATE VIEW clean_counts AS
SELECT run_id, degree, sum(examined) AS examined, sum(clean) AS clean,
       1.0 * sum(clean) / sum(examined) AS clean_share
FROM degree_blocks
WHERE examined > 0
GROUP BY run_id, degree;

-- Each run's parameters and means. Errors need the autocorrelation: see `minifield summary`.
CREATE VIEW run_means AS
SELECT run_id, ensemble, weights, beta, nodes, links, method, status, count(*) AS sweeps,
       avg(max_degree) AS max_degree, avg(second_moment) AS second_moment, avg(leaf_share) AS leaf_share,
       avg(acceptance) AS acceptance, avg(giant_nodes) AS giant_nodes, avg(giant_links) AS giant_links,
       avg(triangles) AS triangles, avg(assortativity) AS assortativity
FROM runs JOIN measured_sweeps USING (run_id)
GROUP BY run_id;
