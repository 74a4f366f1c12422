-- The small-world index of each comparison that measured small_world, or else local_clustering and path_length.
SELECT comparison_id, network, null_model, clustering.ratio / path.ratio AS small_world
FROM comparisons
JOIN findings AS clustering USING (comparison_id)
JOIN findings AS path USING (comparison_id)
WHERE clustering.observable = 'local_clustering' AND path.observable = 'path_length'
  AND comparison_id NOT IN (SELECT comparison_id FROM findings WHERE observable = 'small_world')
UNION ALL
SELECT comparison_id, network, null_model, ratio
FROM comparisons JOIN findings USING (comparison_id)
WHERE observable = 'small_world'
