problem_format_version: 2025-09
type: interactive
name: Find the leak
uuid: 89f686eb-9e8d-4812-aa1d-3c4733758068
limits:
  time_limit: 1
  memory: 16
