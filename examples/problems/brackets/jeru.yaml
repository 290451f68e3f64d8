limits:
  steps: 100000
