-- If the coefficient for 2α and 2β is not zero, must that for α and β be non-zero too?
WITH pairs AS (FROM branching_pairs(5, 1, 2)),
halves AS (
    SELECT [part // 2 FOR part IN alpha] AS alpha, [part // 2 FOR part IN beta] AS beta
    FROM pairs
    WHERE list_bool_and([part % 2 = 0 FOR part IN alpha || beta])
)
SELECT count(*) AS even_pairs, count(*) FILTER (tiling_count IS NULL) AS exceptions
FROM halves LEFT JOIN pairs USING (alpha, beta);
