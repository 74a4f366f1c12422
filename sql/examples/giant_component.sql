-- The giant component's shares of the nodes and links of simple graphs. avg passes over the NULLs between strides.
SELECT weights, nodes, giant_nodes, giant_links
FROM run_means
WHERE ensemble = 'simple' AND status = 'complete'
ORDER BY weights, nodes;
