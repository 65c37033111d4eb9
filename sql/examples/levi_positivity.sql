-- Is each key of five parts a positive sum of products κ_β(x1 … x_k) κ_γ(x(k+1) … x5)?
SELECT k, count(*) AS terms, min(coefficient) AS least, max(coefficient) AS greatest
FROM (FROM compositions WHERE length = 5), range(2, 4) AS cuts(k), levi_terms(parts, k)
GROUP BY k
ORDER BY k;
