-- The ratio of P_n in simple graphs to P_n in multigraphs with the same weights, N and L.
WITH shares AS MATERIALIZED (SELECT * FROM degree_distribution JOIN runs USING (run_id))
SELECT s.run_id AS simple_run, m.run_id AS multi_run, degree, pow(degree, 2) / (2 * nodes) AS n2_over_2n,
       s.probability / m.probability AS ratio
FROM shares s JOIN shares m USING (weights, nodes, links, degree)
WHERE s.ensemble = 'simple' AND m.ensemble = 'multi'
ORDER BY 1, 2, 3;
