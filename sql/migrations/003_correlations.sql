-- Format 3: how a node's neighbours depend on its degree. Runs of earlier formats have no such rows.

-- Sums over the nodes of one degree, in the graphs of a block that were measured whole.
CREATE TABLE correlation_blocks (
    run_id           INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    chain            INTEGER NOT NULL,
    block            INTEGER NOT NULL,
    degree           INTEGER NOT NULL,
    nodes            INTEGER NOT NULL,
    neighbour_degree REAL    NOT NULL,  -- of the neighbours' mean degree, over the graph's own <n^2>/<n>
    local_clustering REAL    NOT NULL,  -- of the share of linked pairs of neighbours; 0 below degree 2
    PRIMARY KEY (run_id, chain, block, degree)
) WITHOUT ROWID;

-- The means. Without correlations, neighbour_degree is 1 at every degree.
CREATE VIEW degree_correlations AS
SELECT run_id, degree, sum(neighbour_degree) / sum(nodes) AS neighbour_degree,
       sum(local_clustering) / sum(nodes) AS local_clustering, sum(nodes) AS nodes
FROM correlation_blocks
WHERE degree > 0
GROUP BY run_id, degree;
