-- Each statistic over all the stored networks: how often it stands out, and its typical distance from the null.
SELECT null_model, observable, count(*) AS networks, sum(stands_out) AS standing_out, avg(z) AS mean_z, avg(ratio) AS mean_ratio
FROM findings JOIN comparisons USING (comparison_id)
WHERE z IS NOT NULL AND coalesce(note, '') NOT LIKE '%no test%'
GROUP BY null_model, observable
