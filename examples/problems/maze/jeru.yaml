limits:
  steps: 1000000
