limits:
  steps: 1000
