-- P_n of the largest run, with the share of the nodes that have at least each degree.
SELECT run_id, degree, probability, sum(probability) OVER (ORDER BY degree DESC) AS at_least
FROM degree_distribution
WHERE run_id = (SELECT run_id FROM runs ORDER BY nodes DESC LIMIT 1)
ORDER BY degree;
