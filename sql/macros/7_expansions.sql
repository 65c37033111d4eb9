-- Expansions in key polynomials, by the inverse of the west rows.
--
-- A term in hand is a monomial in the first variables times a key in the others. Its id is split as
-- _head + _tail, and a step moves one variable from the monomial to the key. The last part of _head
-- is its lowest binary digit 1. A monomial is a key in its last variable, so that step is spared.

-- The macro name_0, which has the terms of a source in keys, as _tail and _coefficient. The source
-- has _weight_id and _coefficient, and a _label that keeps its polynomials apart. Its terms must lie
-- within the dataset. Those in fewer variables idle first, and match no row.
{% macro in_keys(name, parameters) %}
CREATE MACRO {{ name }}_{{ max_length - 1 }}({{ parameters }}) AS TABLE
SELECT
    _label,
    _weight_id & (_weight_id - 1) AS _head,
    _weight_id & -_weight_id AS _tail,
    _coefficient
FROM ({{ caller() }});

{% call(before, k) steps(name, parameters, max_length - 1) %}
SELECT
    _label,
    _head - _moved AS _head,
    coalesce(_alpha_id, _tail) AS _tail,
    sum(_coefficient * coalesce(_factor, 1))::BIGINT AS _coefficient
FROM (
    SELECT
        *,
        CASE WHEN bit_count(_head) > {{ k }} THEN _head & -_head ELSE 0 END AS _moved,
        CASE WHEN bit_count(_head) > {{ k }} THEN (_head & -_head) + _tail ELSE 0 END AS _gamma_id
    FROM {{ before }}
    WHERE _coefficient <> 0
)
LEFT JOIN private.inverse_rows AS _row(_gamma_id, _alpha_id, _factor) USING (_gamma_id)
GROUP BY 1, 2, 3
{% endcall %}
{% endmacro %}

{% call in_keys("_monomial", "_exponents") %}
SELECT 0 AS _label, greatest(_exponents, 1) AS _weight_id, 1::BIGINT AS _coefficient
{% endcall %}

CREATE MACRO monomial_keys(exponents) AS TABLE
SELECT _parts_of(_after(_zero, _tail)) AS alpha, _after(_zero, _coefficient) AS coefficient
FROM
    _asked(exponents, coalesce(_bounds_problem('exponents', exponents), {{ lacking("inverse_rows") }})),
    _monomial_0(_asked_id)
WHERE _after(_zero, _coefficient) <> 0
ORDER BY _in_order(_tail);
COMMENT ON MACRO TABLE monomial_keys IS
'The monomial with these exponents, in key polynomials.
Example: FROM monomial_keys([0,2,1])';

-- Each c_αγ under k west rows is a polynomial in x_1 … x_k. Its weights end in n − k parts 0.
{% call in_keys("_levi", "_alpha, _k") %}
SELECT _beta_id AS _label, _weight_id >> bit_count(_beta_id) AS _weight_id, _coefficient
FROM _branching_terms(_alpha, _k, bit_count(_alpha) - _k, NULL)
{% endcall %}

CREATE MACRO levi_terms(alpha, k) AS TABLE
SELECT
    _parts_of(_after(_zero, _tail)) AS beta,
    _parts_of(_after(_zero, _label)) AS gamma,
    _after(_zero, _coefficient) AS coefficient
FROM
    (
        SELECT *, _after(_zero, _small(k)) AS _asked_k
        FROM _asked(alpha, coalesce(
            _alpha_problem(alpha),
            CASE WHEN k IS NULL OR k <> floor(k) OR k <= 0 OR k >= _length(alpha)
                THEN 'levi_terms needs an integer with 0 < k < n, but k = ' || _shown(k)
                    || ' and n = ' || _length(alpha)
            END,
            {{ lacking("inverse_rows") }}
        ))
    ),
    _levi_0(_asked_id, _asked_k)
WHERE _after(_zero, _coefficient) <> 0
ORDER BY _in_order(_tail), _in_order(_label);
COMMENT ON MACRO TABLE levi_terms IS
'The terms of κ_α = Σ c κ_β(x_1 … x_k) κ_γ(x_{k+1} … x_n), for 0 < k < n.
Example: FROM levi_terms([1,3,0,2], 2)';

-- The exponents of a product of two monomials. The shorter list is taken to end in zeros.
CREATE MACRO _times(_first, _second) AS list_transform(
    list_zip(_first, _second), lambda _pair: coalesce(_pair[1], 0) + coalesce(_pair[2], 0)
);

{% call in_keys("_product", "_alpha, _beta") %}
SELECT 0 AS _label, _id_of(_exponents) AS _weight_id, _coefficient
FROM (
    SELECT _times(_left, _right) AS _exponents, sum(_left_factor * _right_factor)::BIGINT AS _coefficient
    FROM
        (SELECT _parts_of(_weight_id) AS _left, _coefficient AS _left_factor FROM _key_terms(_alpha)),
        (SELECT _parts_of(_weight_id) AS _right, _coefficient AS _right_factor FROM _key_terms(_beta))
    GROUP BY ALL
)
{% endcall %}

-- Each factor has a term with its largest part on x_1, so some key of the product has their sum.
CREATE MACRO key_product(alpha, beta) AS TABLE
SELECT _parts_of(_after(_zero, _tail)) AS gamma, _after(_zero, _coefficient) AS coefficient
FROM
    (
        SELECT *, _after(_zero, _id(beta)) AS _asked_beta
        FROM _asked(alpha, coalesce(
            _alpha_problem(alpha),
            _bounds_problem('beta', beta),
            CASE WHEN list_max(_numbers(alpha)) + list_max(_numbers(beta)) > _max_part()
                OR _degree(alpha) + _degree(beta) > {{ bounds.max_degree }}
                THEN _outside('the product of the keys of ' || _shown(alpha) || ' and ' || _shown(beta))
            END,
            {{ lacking("inverse_rows") }}
        ))
    ),
    _product_0(_asked_id, _asked_beta)
WHERE _after(_zero, _coefficient) <> 0
ORDER BY _in_order(_tail);
COMMENT ON MACRO TABLE key_product IS
'The product κ_α κ_β in key polynomials. The shorter of α and β is taken to end in zeros.
Example: FROM key_product([0,1,0], [1,0,1])';
