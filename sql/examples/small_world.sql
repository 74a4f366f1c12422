-- The small-world index of each comparison that measured local_clustering and path_length: the ratio of their ratios.
SELECT comparison_id, network, null_model, clustering.ratio / path.ratio AS small_world
FROM comparisons
JOIN findings AS clustering USING (comparison_id)
JOIN findings AS path USING (comparison_id)
WHERE clustering.observable = 'local_clustering' AND path.observable = 'path_length'
