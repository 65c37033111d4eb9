-- What follows from the core. A tiling is a stack of row_tilings, and its class is a chain of swaps.
--
-- There is one step for each row or swap that the longest α needs, since a recursive query would
-- scan the whole table at every step. A step is an inner join on plain columns, for which DuckDB
-- builds its hash table on the levels in hand, and reads only the row groups that may hold them.
-- A request that has fewer rows idles on the one row under (0), which weighs nothing. It does so
-- first, while it is a single row: a join is slow where many rows share one key.

-- The macros name_k, from k = count − 1 down to 0, each made from the one before. k steps are left.
{% macro steps(name, parameters, count) %}
{% for k in range(count - 1, -1, -1) %}
CREATE MACRO {{ name }}_{{ k }}({{ parameters }}) AS TABLE
{{ caller("%s_%d(%s)" % (name, k + 1, parameters), k) }};
{% endfor %}
{% endmacro %}

-- Each level with each row that may lie under it. The needless filter makes DuckDB expect fewer levels:
-- its guess grows with each join, and it would soon hash all of row_tilings instead.
{% macro rows_under(above, k) %}
(
    SELECT
        *,
        len(_type) <= {{ k }} AS _idle,
        CASE WHEN len(_type) <= {{ k }} THEN 1 ELSE _level_id END AS _top_id,
        CASE WHEN len(_type) <= {{ k }} THEN 'W' ELSE _type[{{ -k - 1 }}] END AS _kind
    FROM {{ above }}
    WHERE abs(_level_id) > 0
) AS _above
JOIN private.row_tilings AS _row(_top_id, _kind, _bottom_id, _exponent) USING (_top_id, _kind)
{% endmacro %}
{% set next_level = "CASE WHEN _idle THEN _above._level_id ELSE _bottom_id END" %}

-- The same, with the weight so far. It is held as the ids of its first and its last parts, _west and
-- _east, the second of which has _east_bits binary digits.
{% macro weighed_rows_under(above, k, more) %}
SELECT
    _type,
    {{ next_level }} AS _level_id,
    _above._spare - _exponent AS _spare,
    CASE WHEN _idle OR _kind = 'E' THEN _above._west
        ELSE (2 * _above._west + 1) << _exponent END AS _west,
    CASE WHEN _kind = 'W' THEN _above._east
        ELSE _above._east + (1::BIGINT << (_above._east_bits + _exponent)) END AS _east,
    CASE WHEN _kind = 'W' THEN _above._east_bits
        ELSE _above._east_bits + _exponent + 1 END AS _east_bits,
    {{ more }}
FROM {{ rows_under(above, k) }}
WHERE coalesce(_above._spare - _exponent BETWEEN 0 AND {{ k }} * _max_part(), true)
{% endmacro %}

-- The number of west rows among the first few.
CREATE MACRO _wests(_word, _rows) AS len(replace(_word[:_rows], 'E', ''));

{% if "row_tilings" in stored %}
-- The type with a west rows and then east rows, down to a level of m parts. It never fails.
CREATE MACRO _type_down_to(_n, _a, _m) AS
    repeat('W', _max_length())[:_a] || repeat('E', _max_length())[:_n - _a - _m];

-- The top of a grid, with no row under it yet. _spare is the degree that the rows must take away to
-- arrive at β, or NULL if any β will do.
CREATE MACRO _top(_alpha, _word, _beta) AS TABLE
SELECT
    _word AS _type,
    CASE WHEN bit_count(_alpha) <= _max_length() THEN _alpha ELSE 0 END AS _level_id,
    (_degree_of(_alpha) - _degree_of(_beta::BIGINT))::INTEGER AS _spare,
    0::BIGINT AS _west,
    0::BIGINT AS _east,
    0 AS _east_bits;

CREATE MACRO _weight_of(_west, _level_id, _east, _east_bits) AS
    ((((_west + 1) << bit_count(_level_id)) - 1) << _east_bits) + _east;

-- The last row needs no join. Above it lies a level (e), whose id is 2^e, and it weighs x_n^e.
CREATE MACRO _with_last_row(_weight_id, _level_id) AS _weight_id * _level_id;

CREATE MACRO _stacks_{{ max_length }}(_alpha, _word, _beta) AS TABLE
SELECT *, [_level_id] AS _level_ids FROM _top(_alpha, _word, _beta);

{% call(above, k) steps("_stacks", "_alpha, _word, _beta", max_length) %}
{{ weighed_rows_under(above, k, "_above._level_ids || [%s] AS _level_ids" % next_level) }}
{% endcall %}

-- The skew tilings of this type under α. Those that cannot end in β may be missing.
CREATE MACRO _stacks(_alpha, _word, _beta) AS TABLE
SELECT
    _level_ids[-len(_type) - 1:] AS _level_ids,
    _level_id AS _beta_id,
    _weight_of(_west, _level_id, _east, _east_bits) AS _weight_id
FROM _stacks_0(_alpha, _word, _beta);

CREATE MACRO _sums_{{ max_length - 1 }}(_alpha, _word, _beta) AS TABLE
SELECT *, 1::BIGINT AS _coefficient FROM _top(_alpha, _word, _beta);

{% call(above, k) steps("_sums", "_alpha, _word, _beta", max_length - 1) %}
{{ weighed_rows_under(above, k, "sum(_coefficient)::BIGINT AS _coefficient") }}
GROUP BY 1, 2, 3, 4, 5, 6
{% endcall %}

-- The terms of their generating functions, for each bottom level of at least one part.
CREATE MACRO _sums(_alpha, _word, _beta) AS TABLE
SELECT
    _level_id AS _beta_id,
    _weight_of(_west, _level_id, _east, _east_bits) AS _weight_id,
    _coefficient
FROM _sums_0(_alpha, _word, _beta);

-- _counts_0 has only their number.
CREATE MACRO _counts_{{ max_length - 1 }}(_alpha, _word) AS TABLE
SELECT _word AS _type, _alpha AS _level_id, 1::BIGINT AS _count;

{% call(above, k) steps("_counts", "_alpha, _word", max_length - 1) %}
SELECT _type, {{ next_level }} AS _level_id, sum(_count)::BIGINT AS _count
FROM {{ rows_under(above, k) }}
GROUP BY ALL
{% endcall %}

-- _pairs_0 has the same numbers for every α at once, found upwards from β. Many β may idle here, so
-- they match no row.
CREATE MACRO _pairs_{{ max_length - 1 }}(_word, _m, _beta, _problem) AS TABLE
SELECT _zero, _beta_id AS _level_id, _beta_id, 1::BIGINT AS _count FROM _betas(_m, _beta, _problem);

{% call(below, k) steps("_pairs", "_word, _m, _beta, _problem", max_length - 1) %}
SELECT _zero, coalesce(_top_id, _below._level_id) AS _level_id, _beta_id, sum(_count)::BIGINT AS _count
FROM (SELECT *, _word[{{ k + 1 }}] AS _kind FROM {{ below }}) AS _below
LEFT JOIN private.row_tilings AS _row(_top_id, _kind, _bottom_id)
    ON _row._kind = _below._kind AND _bottom_id = _below._level_id
GROUP BY ALL
{% endcall %}
{% endif %}

{% if "bijections" in derived %}
-- The triangles under a level, in the columns of private.classes. The level stands at the corner (w, 0).
-- A triangle is a west row on a triangle of the next level, and one swap for each further corner (w, e).
-- The swaps stop at the type _word, and a corner east of its path repeats the one to its west. So the
-- east side has the levels of that type, and a whole triangle takes the type E…E.
{% set last = max_length - 1 %}
CREATE MACRO _triangles_{{ last }}_0(_level, _word) AS TABLE
SELECT _level AS {{ level(last, 0) }}, 1::BIGINT AS tiling_id, _level AS weight_id;

{% for w in range(last - 1, -1, -1) %}
-- The call is lateral, so DuckDB makes it once for each level, however many rows lead there. The empty
-- level idles on the row under (0). A weight's id has as many binary digits as its level's.
CREATE MACRO _triangles_{{ w }}_0(_level, _word) AS TABLE
SELECT _upper_id AS {{ level(w, 0) }}, _lower.* REPLACE (
    _earlier + _lower.tiling_id AS tiling_id,
    least(_upper_id, 1::BIGINT << (len(bin(_upper_id)) - 1)) + _lower.weight_id AS weight_id
)
FROM (
    SELECT
        _level AS _upper_id,
        _bottom_id AS _under_{{ w }},
        (sum(_count) OVER (ORDER BY _in_order(_bottom_id) ASC) - _count)::BIGINT AS _earlier
    FROM private.row_tilings AS _row(_top_id, _kind, _bottom_id)
    JOIN (SELECT alpha_id AS _counted_id, tiling_count AS _count FROM private.compositions)
        ON _counted_id = greatest(_bottom_id, 1)
    WHERE _top_id = greatest(_level, 1) AND _kind = 'W'
), _triangles_{{ w + 1 }}_{{ last - w - 1 }}(_under_{{ w }}, _word) AS _lower;

-- Each swap is a subquery, as DuckDB 1.4 takes so many joins to multiply the rows, and hashes all of
-- swaps for each. The needless abs keeps DuckDB 2 from turning the subquery into such a join.
{% for e in range(last - w) %}
CREATE MACRO _triangles_{{ w }}_{{ e + 1 }}(_level, _word) AS TABLE
SELECT *, coalesce((
    SELECT _ew_id FROM private.swaps AS _swap(_top_id, _we_id, _ew_id, _bottom_id)
    WHERE _top_id = CASE WHEN _wests(_word, {{ w + e + 1 }}) > {{ w }} THEN 0 ELSE {{ level(w, e) }} END
        AND _we_id = abs({{ level(w + 1, e) }})
        AND _bottom_id = abs({{ level(w + 1, e + 1) }})
), {{ level(w + 1, e) }}) AS {{ level(w, e + 1) }}
FROM _triangles_{{ w }}_{{ e }}(_level, _word);
{% endfor %}
{% endfor %}

-- The list east_ids is cut to the length.
CREATE MACRO _triangles(_alpha, _word := '{{ "E" * max_length }}') AS TABLE
SELECT *, bit_count(alpha_id) AS length FROM _triangles_0_{{ last }}(_alpha, _word);
{% endif %}

-- Moves the first part that is at most _bound to the end.
CREATE MACRO _take(_parts, _bound) AS list_transform(
    [list_position(list_transform(_parts, lambda _part: _part <= _bound), true)],
    lambda _place: _parts[:_place - 1] || _parts[_place + 1:] || [_parts[_place]]
)[1];

-- The right key with one more letter, which brings the shape to that of the level. Each part of the
-- old key takes the largest unused part that does not exceed it, and the part left over comes last.
CREATE MACRO _lift(_key, _level) AS list_reduce(
    [list_sort(_level, 'DESC')] || list_transform(_key || [63], lambda _old: [_old]),
    lambda _so_far, _next: _take(_so_far, _next[1])
);

-- The id of the right key, from the ids of the levels of type E…E.
CREATE MACRO _right_key_of(_east_ids) AS _id_of(list_reduce(
    list_reverse(_levels(_east_ids)), lambda _lower, _upper: _lift(_lower, _upper)
));
