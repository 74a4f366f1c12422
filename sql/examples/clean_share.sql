-- The suppression constant c, degree by degree: clean_share = exp(-c n (n - 1) / 2N).
SELECT run_id, weights, nodes, degree, clean_share,
       -ln(clean_share) * 2 * nodes / (degree * (degree - 1)) AS c
FROM clean_counts JOIN runs USING (run_id)
WHERE clean >= 30 AND examined - clean >= 30
ORDER BY run_id, degree;
