problem_format_version: 2025-09
type: scoring
name: Counting primes
uuid: 7fe0de51-7984-4782-965d-97504a12f7d4
