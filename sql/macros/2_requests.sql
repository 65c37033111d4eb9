-- What may be wrong with a request. To a mathematician an empty answer means zero, so a request
-- that the dataset cannot answer is an error. Each _problem macro gives the cause, or NULL.

-- The bounds are macros, not rows, so that the checks of a request fold to constants.
CREATE MACRO _max_length() AS {{ max_length }};
CREATE MACRO _max_part() AS {{ bounds.max_part }};
CREATE MACRO _max_degree() AS {{ bounds.max_degree }};

-- One row, or an error. Constant arguments of range() are evaluated while the query is bound, so
-- the error is raised even where the caller's own filter would have left no row to evaluate.
CREATE MACRO _demand(_problem) AS TABLE
    FROM range(_unless(_problem, 1)::BIGINT) AS _demanded(_zero);

-- The value, once the row of _demand is there. For a column of requests the error comes only as the
-- query runs, and DuckDB would never run it if it could tell that no stored row is wanted. It can
-- tell nothing about this expression, so each key of a join and each stored value goes through it.
CREATE MACRO _after(_zero, _value) AS
    CASE WHEN _zero = 0 THEN _value ELSE error(_zero::VARCHAR) END;

CREATE MACRO _outside(_what) AS
    _what || ' is outside this dataset, which holds every composition with ' || {{ bounds | literal }};

-- Why the dataset does not hold a composition.
CREATE MACRO _bounds_problem(_name, _parts) AS coalesce(
    _list_problem(_name, _parts),
    CASE
        WHEN _length(_parts) = 0 THEN _name || ' needs at least one part'
        WHEN _length(_parts) > _max_length()
            OR list_max(_numbers(_parts)) > _max_part()
            OR _degree(_parts) > _max_degree()
            THEN _outside(_name || ' = ' || _shown(_parts))
    END
);

CREATE MACRO _alpha_problem(_alpha) AS _bounds_problem('alpha', _alpha);

CREATE MACRO _tau_problem(_tau, _rows) AS CASE
    WHEN _tau IS NULL OR NOT regexp_full_match(_tau::VARCHAR, '[WEwe]*')
        THEN 'tau must be a word in the letters W and E, not ' || _shown(_tau)
    WHEN len(_tau::VARCHAR) <> _rows
        THEN 'tau must have one letter for each row: ' || _rows || ', but ' || _shown(_tau)
            || ' has ' || len(_tau::VARCHAR)
END;

CREATE MACRO _window_problem(_n, _a, _m) AS CASE
    WHEN _a IS NULL OR _m IS NULL OR _a <> floor(_a) OR _m <> floor(_m)
        OR _a < 0 OR _m < 1 OR _a::DOUBLE + _m > _n
        THEN 'branching needs integers with 0 <= a < a + m <= n, but a = ' || _shown(_a)
            || ', m = ' || _shown(_m) || ' and n = ' || _n
END;

-- A count that a request gives. It never fails, so it hides no better message.
CREATE MACRO _small(_number) AS TRY_CAST(_number AS TINYINT)::INTEGER;

-- A request as one row. The work is then done by a lateral call on its columns, which are never
-- lists: DuckDB makes such a call once for each distinct number or text, but once for every row
-- that has a list, and would carry that list through each join.
CREATE MACRO _asked(_alpha, _problem) AS TABLE
SELECT _zero, _after(_zero, _number) AS _asked_id
FROM (SELECT _id(_alpha) AS _number), _demand(_problem);

-- Each composition of m parts, or only β if that is not NULL.
CREATE MACRO _betas(_m, _beta, _problem) AS TABLE
SELECT _zero, _beta_id
FROM (
    SELECT
        _zero,
        _after(_zero, _m) AS _part_count,
        _after(_zero, CASE WHEN _beta IS NOT NULL THEN _id(_beta) END) AS _only_id
    FROM _demand(_problem)
)
JOIN private.compositions AS _stored(_beta_id, _parts, _part_count) USING (_part_count)
WHERE coalesce(_beta_id = _only_id, true);
