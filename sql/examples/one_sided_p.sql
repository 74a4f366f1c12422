-- The one-sided p of a value at least as high as the network's, from the stored samples. The network counts as one more.
SELECT comparison_id, observable, (1.0 + sum(value >= observed - 1e-12 * abs(observed))) / (1 + count(value)) AS p_higher
FROM null_samples JOIN findings USING (comparison_id, observable)
WHERE z IS NOT NULL
GROUP BY comparison_id, observable
