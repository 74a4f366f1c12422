-- How far each run has come. This works while another command samples.
SELECT run_id, status, runs.chains, sum(finished) AS finished_chains, sum(total_sweeps) AS sweeps_stored
FROM runs LEFT JOIN chains USING (run_id)
GROUP BY run_id;
