-- The distribution of the largest degree, in bins of a quarter of an octave.
SELECT run_id, ceil(pow(2, floor(4 * log2(max_degree)) / 4)) AS from_degree, count(*) AS sweeps
FROM measured_sweeps
GROUP BY 1, 2;
