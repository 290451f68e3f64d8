limits:
  steps: 5000000
