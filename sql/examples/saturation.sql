-- Is every lattice point of the Newton polytope of κ_α the exponent of one of its terms?
-- The polytope lies within the bounds that its terms set on each sum of coordinates. So it is
-- saturated if no more lattice points obey those bounds than there are terms.
WITH sums AS (
    SELECT
        alpha_id AS point_id, length, degree, subset,
        list_sum(list_transform(parts, lambda part, i: part * (subset >> (i - 1) & 1))) AS total
    FROM compositions, range(1, 1 << length) AS subsets(subset)
),
bounds AS (
    SELECT alpha_id, length, degree, subset, max(total) AS most
    FROM weights JOIN sums ON point_id = weight_id
    GROUP BY ALL
),
points AS (
    SELECT alpha_id, point_id
    FROM bounds JOIN sums USING (length, degree, subset)
    GROUP BY ALL
    HAVING bool_and(total <= most)
),
counts AS (SELECT alpha_id, count(*) AS point_count FROM points GROUP BY ALL),
terms AS (SELECT alpha_id, count(*) AS weight_count FROM weights GROUP BY ALL)
SELECT
    count(*) AS compositions,
    count(*) FILTER (point_count = weight_count) AS saturated,
    sum(point_count) AS lattice_points
FROM terms JOIN counts USING (alpha_id);
