-- The statistics that stand out, for each stored network and null.
SELECT network, null_model, observable, observed, mean, z, p, q
FROM findings JOIN comparisons USING (comparison_id)
WHERE stands_out
ORDER BY network, null_model, abs(z) DESC
