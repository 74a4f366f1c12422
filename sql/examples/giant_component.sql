-- The giant component's shares of the nodes and links of simple graphs.
SELECT weights, nodes, max(CASE observable WHEN 'giant_nodes' THEN mean END) AS giant_nodes,
       max(CASE observable WHEN 'giant_links' THEN mean END) AS giant_links
FROM results
WHERE ensemble = 'simple'
GROUP BY run_id
ORDER BY weights, nodes;
