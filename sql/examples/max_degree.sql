-- The mean largest degree of every finished run, and how much it varies from graph to graph.
-- The spread is not the error of the mean: sweeps are correlated, and `minifield summary` allows for that.
SELECT run_id, ensemble, weights, nodes, avg(max_degree) AS mean, stddev(max_degree) AS spread,
       avg(max_degree) / sqrt(nodes) AS mean_over_root_n
FROM runs JOIN measured_sweeps USING (run_id)
WHERE status = 'complete'
GROUP BY run_id
ORDER BY ensemble, weights, nodes;
