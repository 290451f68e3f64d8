problem_format_version: 2025-09
name: Two primes
uuid: b9f5843c-9cbd-444c-b83d-5e17dd772766
limits:
  time_limit: 1
  memory: 16
