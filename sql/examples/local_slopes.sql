-- The slope of ln <n_max> against ln N between neighbouring sizes.
-- `minifield fit cutoff --slopes` gives the same with errors.
WITH sizes AS (
    SELECT ensemble, weights, round(2.0 * links / nodes, 1) AS mean_degree, nodes, avg(mean) AS max_degree
    FROM results WHERE observable = 'max_degree'
    GROUP BY 1, 2, 3, 4
)
SELECT ensemble, weights, nodes,
       ln(max_degree / lag(max_degree) OVER series) / ln(1.0 * nodes / lag(nodes) OVER series) AS slope
FROM sizes
WINDOW series AS (PARTITION BY ensemble, weights, mean_degree ORDER BY nodes);
