package main

// The kinds of token. The scanners in C have the first six.
const (
	COMMENT = iota + 1
	KEYWORD
	NAME
	NUMBER
	QUOTED
	OPERATOR
	SECTION
	NEWLINE
	BOOLEAN
	INVALID

	SELECT
	FROM
	WHERE
	AND
	OR
	NOT
	IN
	LIKE
	IS
	NULL
	ORDER
	BY
	DESC
	LIMIT
	EQUAL
	UNEQUAL
	ATMOST
	ATLEAST
)
