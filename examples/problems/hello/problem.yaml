problem_format_version: 2025-09
name: Say hello
uuid: 4dad2986-ce83-4960-aa06-e9ab85a0bcc1
