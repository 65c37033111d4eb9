-- The rows of one α in each table: looked up, or else derived from the core. A table that is neither
-- stored nor derived is a view that refuses. Each composition is given by its id.
--
-- The needless abs keeps DuckDB from answering a lateral call for every stored α, and choosing after.

CREATE MACRO _key_terms(_alpha) AS TABLE
{% if "weights" in derived %}
SELECT _with_last_row(_weight_id, _beta_id) AS _weight_id, _coefficient
FROM _sums(_alpha, repeat('W', bit_count(_alpha) - 1), NULL);
{% else %}
SELECT _weight_id, _coefficient
FROM private.weights AS _stored(_alpha_id, _weight_id, _coefficient) WHERE _alpha_id = abs(_alpha);
{% endif %}

CREATE MACRO _atom_terms(_alpha) AS TABLE
SELECT _weight_id, _coefficient
FROM private.atoms AS _stored(_alpha_id, _weight_id, _coefficient) WHERE _alpha_id = abs(_alpha);

{% set stored_branching %}
private.branching AS _stored(_alpha_id, _before, _middle, _beta_id, _weight_id, _coefficient)
{% endset %}

-- Given a β, the terms of other β may be missing.
CREATE MACRO _branching_terms(_alpha, _a, _m, _beta) AS TABLE
SELECT _beta_id, _weight_id, _coefficient
{% if "branching" in derived %}
FROM _sums(_alpha, _type_down_to(bit_count(_alpha), _a, _m), _beta);
{% else %}
FROM {{ stored_branching }} WHERE _alpha_id = abs(_alpha) AND _before = _a AND _middle = _m;
{% endif %}

-- The skew tilings are counted sooner from the rows than from the terms, even where those are stored.
CREATE MACRO _support(_alpha, _a, _m) AS TABLE
{% if "row_tilings" in stored %}
SELECT _level_id AS _beta_id, _count FROM _counts_0(_alpha, _type_down_to(bit_count(_alpha), _a, _m));
{% else %}
SELECT _beta_id, sum(_coefficient)::BIGINT AS _count
FROM _branching_terms(_alpha, _a, _m, NULL)
GROUP BY ALL;
{% endif %}

CREATE MACRO _pairs(_n, _a, _m, _beta, _problem) AS TABLE
{% if "row_tilings" in stored %}
SELECT _zero, _level_id AS _alpha_id, _beta_id, _count
FROM _pairs_0(_type_down_to(_n, _a, _m), _m, _beta, _problem);
{% else %}
SELECT _zero, _alpha_id, _beta_id, sum(_coefficient)::BIGINT AS _count
FROM _betas(_m, _beta, _problem) JOIN {{ stored_branching }} USING (_beta_id)
WHERE bit_count(_alpha_id) = _after(_zero, _n) AND _before = _after(_zero, _a)
GROUP BY ALL;
{% endif %}

-- The classes, with the levels of all corners in one list, which ends with the empty level.
CREATE MACRO _classes(_alpha) AS TABLE
SELECT
    tiling_id AS _tiling_id,
    {{ corner_ids }} AS _corner_ids,
    weight_id AS _weight_id,
{% if "bijections" in stored %}
    right_key_id AS _right_key_id
{% else %}
    _right_key_of({{ east_ids }}) AS _right_key_id
{% endif %}
{% if "tilings" in derived %}
FROM _triangles(_alpha);
{% else %}
FROM private.classes WHERE alpha_id = abs(_alpha);
{% endif %}

-- Where a type's levels stand in that list. One under d rows, w of them west rows, has place
-- d(d + 1)/2 + w + 1.
CREATE MACRO _places(_word) AS list_append(
    list_transform(
        range(len(_word)), lambda _d: _d * (_d + 1) // 2 + _wests(_word, _d) + 1
    ),
    _max_length() * (_max_length() + 1) // 2 + 1
);

CREATE MACRO _tilings(_alpha, _word) AS TABLE
{% if "tilings" in derived %}
SELECT tiling_id AS _tiling_id, {{ east_ids }} AS _level_ids, weight_id AS _weight_id
FROM _triangles(_alpha, _word);
{% else %}
SELECT _tiling_id, list_select(_corner_ids, _way) AS _level_ids, _weight_id
FROM (SELECT _places(_word) AS _way), _classes(_alpha);
{% endif %}

CREATE MACRO _skew_tilings(_alpha, _word, _beta) AS TABLE
{% if "tilings" in derived %}
SELECT _level_ids, _parts_of(_weight_id) AS _weight
FROM _stacks(_alpha, _word, _beta)
WHERE _beta_id = _beta;
{% else %}
-- The distinct tops of the tilings of α that pass through β, and have west rows under it.
SELECT DISTINCT
    list_select(_corner_ids, _way[:len(_word) + 1]) AS _level_ids,
    list_transform(
        _parts_of(_weight_id),
        lambda _power, _i: CASE WHEN _i - _before BETWEEN 1 AND _middle THEN 0 ELSE _power END
    ) AS _weight
FROM (
    SELECT
        _places(_word || repeat('W', bit_count(_beta))) AS _way,
        _wests(_word, len(_word)) AS _before,
        bit_count(_beta) AS _middle
), _classes(_alpha)
WHERE _corner_ids[_way[len(_word) + 1]] = _beta;
{% endif %}
